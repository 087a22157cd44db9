"""The words that Luys knows. Latin-letter Armenian needs no entries: it has the same skeletons."""

from bot.parsing.spelling import Words

COMMAND_WORDS: dict[str, Words] = {
    "read": Words(
        "read reading",
        "ցուցմունք ցուցում ցուցանիշ",
        "показани",
        "pokazaniya pokazania",
    ),
    "bill": Words(
        "bill balance debt invoice owe",
        "հաշիվ հաշվ պարտք պարդք պարտկ մնացորդ",
        "счёт долг баланс задолженност квитанци",
        "schet dolg balans",
    ),
    "history": Words("history", "պատմություն պատմության", "истори"),
    "refund": Words("refund deposit", "վերադարձ կանխավճար գերավճար", "возврат переплат"),
    "why": Words("why explain", "ինչու բացատրություն", "", "բացատրել բացատրեք բացատրիր почему объясните"),
    "penalty": Words("penalty penalties", "տույժ տուիժ տուգանք", "пен штраф неустойк", "shtraf"),
    "pdf": Words(exact="pdf пдф պդֆ"),
    "chart": Words("chart graph", "գրաֆիկ գծապատկեր", "график диаграмм"),
    "card": Words("card", "քարտ", "карт карточк"),
    "cards": Words(
        exact="cards switch քարտեր քարտերը քարտերս карты карточки",
    ),
    "claim": Words(
        "claim complaint complain",
        "բողոք բոգոք դիմում",
        "жалоб претензи",
        "բողոքել բողոքարկել zhaloba пожаловаться",
    ),
    "object": Words("object objection", "առարկություն առարկության", "возражени", "առարկել առարկում"),
    "ask": Words("ask question inquiry enquiry", "հարց հարցում", "вопрос", "հարցնել"),
    "status": Words("status", "ընթացք նթացք ինթացք կարգավիճակ", "статус", "cases entacq"),
    "app": Words(exact="app solar իէա արևային арп апп"),
    "surplus": Words("surplus", "ավելցուկ", "излишк избытк", "излишек избыток"),
    "group": Words("group", "խումբ խմբ", "групп"),
    "pay": Words(
        "pay payment", "", "оплат", "վճարել վճարում վճարումը մուծել մուծում оплатить заплатить oplatit"
    ),
    "tariff": Words("tariff tarif price", "սակագին սակագն", "тариф"),
    "outage": Words("outage blackout", "հոսանքազրկում անջատում", "отключени", "otklyuchenie"),
    "instalments": Words("instalment installment", "տարաժամկետ տարաժամկետում", "рассрочк", "մասմաս"),
    # In Russian, справка alone has always meant HELP.
    "certificate": Words("certificate", "տեղեկանք", "выписк сертификат", "texekanq"),
    "move": Words("move moving", "տեղափոխություն անվանափոխություն", "переезд", "տեղափոխվել texapoxutyun"),
    "operator": Words("operator", "օպերատոր աշխատակից", "оператор"),
    "contacts": Words("contact", "կոնտակտ", "контакт", "հասցեներ"),
    "link": Words(exact="link կցել կապել привязать"),
    "unlink": Words(exact="unlink հեռացնել ապակցել отвязать"),
    "phone": Words("phone", "հեռախոս հեռախոսահամար", "телефон"),
    "language": Words("language lang", "լեզու լեզվ", "язык"),
    "hy": Words(armenian="հայերեն", exact="hy arm armenian հայ армянский"),
    "en": Words(armenian="անգլերեն", exact="en eng english английский"),
    "help": Words("help command", "օգնություն", "помощ справк", "օգնել օգնեք օգնիր помогите info"),
    "menu": Words("menu", "մենյու ընտրացանկ", "", "меню"),
    "cancel": Words(armenian="չեղարկում ելք", russian="отмен", exact="cancel exit quit չեղարկել отменить"),
    "stop": Words(exact="stop unsubscribe ստոպ դադարեցնել стоп отписаться"),
    "start": Words(exact="start subscribe ստարտ սկսել старт начать"),
    "hello": Words(exact="hello hi hey բարև բարի ողջույն voghjuyn привет здравствуйте privet"),
    "thanks": Words(
        exact="thanks thank thx շնորհակալություն շնորհակալ մերսի merci ապրես ապրեք спасибо spasibo"
    ),
}

# These yield to any other command, and the later to the earlier: "why is my bill so high" is WHY.
GENERAL = (
    *("read", "instalments", "certificate", "outage", "move", "operator", "pay", "tariff", "contacts"),
    *("bill", "cards", "card", "phone", "language", "help", "menu", "hello", "thanks"),
)
COURTESIES = {"hello", "thanks"}
# These act at once, so they count only on their own: "don't stop" stops nothing.
ALONE = {"stop", "start", "cancel", "hy", "en", "unlink"}
# Where one of these stands inside a sentence, the whole sentence is what the customer has to say.
STATEMENTS = {"claim", "object", "ask"}

# These take details, such as cards and kW, and no prose.
WITH_DETAILS = {"app", "group", "link", "payout", "share"}
# After APP: ending the status, and leaving a group.
APP_ACTS = {
    "status": Words(exact="end ավարտել դադարեցնել прекратить"),
    "group": Words(exact="leave լքել выйти"),
}
# They may stand before a command word, which then still opens the message.
POLITE = Words(exact="please pls plz good morning խնդրում խնդրեմ եմ ձեզ օր ջան пожалуйста")
# After one of these the command word is the subject of a sentence: "բողոք եմ գրել", "complaint was sent".
AFTER_A_SUBJECT = Words(exact="is was has number եմ ենք էի է ունեմ ունենք ունեի была был")

# Words that change nothing about a request.
FILLERS = Words(
    "meter reminder",
    "հաշվիչ հիշեցում",
    "счётчик напоминани",
    "please pls plz i me my you a an the to of for is are it this here and have want would like d s need "
    "file make send show shows says give get in new now today current good morning ok okay "
    "խնդրում խնդրեմ եմ ենք է ը ն ի ես իմ իմը մեր ինձ ձեզ մի ու և իսկ ահա սա ունեմ ունենք ուզում ցանկանում "
    "ուղարկել ուղարկեք ուղարկում ներկայացնել գրել ցույց տալիս տուր տվեք "
    "նոր այսօր այսօրվա հիմա օր լույս ջան լավ "
    "пожалуйста я мой моя мои мне у меня есть хочу подать покажи покажите показывает "
    "и вот это на за сегодня ок",
)

ANSWER_WORDS: dict[str, Words] = {
    "yes": Words(exact="yes yeah yep ok okay right correct այո հա ճիշտ լավ да верно ок da"),
    "no": Words(exact="no nope wrong ոչ voch չէ սխալ нет неверно net"),
    "skip": Words(exact="skip բաց թողնել пропустить"),
    "done": Words(exact="done finish պատրաստ վերջ ավարտել готово"),
}

NEGATIONS = Words(exact="not չէ չի не")

REGISTER_WORDS: dict[str, Words] = {
    "day": Words(armenian="ցերեկ ցերեկային ցերեկվա", exact="day daytime d ց ցեր день дневной дневное д den"),
    "night": Words(
        armenian="գիշեր գիշերային գիշերվա", exact="night nighttime nite n գ գիշ ночь ночной ночное н noch"
    ),
    "export": Words(armenian="արտահանում առաքում", exact="export exp экспорт отдача"),
    "import": Words(armenian="սպառում ներմուծում", exact="import imp импорт потребление"),
}

UNITS = Words(armenian="կվտժ կվտ կվ կիլովատ ժամ", exact="kwh kw kvt kv h ժ квтч квт кв ч киловатт")

MONTH_WORDS: tuple[Words, ...] = (
    Words("", "հունվար", "январ", "january jan"),
    Words("", "փետրվար", "феврал", "february feb"),
    Words("", "մարտ", "март", "march mar"),
    Words("", "ապրիլ", "апрел", "april apr"),
    Words("", "մայիս", "", "may май мая мае"),
    Words("", "հունիս", "июн", "june jun"),
    Words("", "հուլիս", "июл", "july jul"),
    Words("", "օգոստոս", "август", "august aug"),
    Words("", "սեպտեմբեր", "сентябр", "september sep sept"),
    Words("", "հոկտեմբեր", "октябр", "october oct"),
    Words("", "նոյեմբեր", "ноябр", "november nov"),
    Words("", "դեկտեմբեր", "декабр", "december dec"),
)
