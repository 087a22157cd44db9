"""Hearing "this is not my card" in a sentence. It only ever leads to a question."""

import re

from bot.parsing.spelling import Words, lexicon, skeletons_in

# A sentence is matched as one letter for each word. Any other word is a dot.
_LETTERS = lexicon(
    {
        "N": Words(exact="not no never isn aren don doesn isnt dont doesnt ոչ voch չի չեն չեմ չենք не ne"),
        "Z": Words(exact="չէ"),  # Unlike չի, it negates no verb.
        "M": Words(
            exact="my mine our ours me իմ իմը իմն մեր մերը մերն ինձ մեզ мой моя моё мои наш наша мне "
            "moy moi moya moja"
        ),
        "C": Words(
            "card account contract",
            "քարտ պայմանագիր",
            "карт карточк договор аккаунт",
            "karta qartn հաշվեհամար հաշվեհամարը лицевой",
        ),
        "P": Words(
            "",
            "հեռախոսահամար",
            "номер",
            "number person համար համարը համարին համարով մարդ մարդու մարդուն nomer nomerom человеку",
        ),
        "W": Words(exact="wrong mistaken սխալ սխալվել ошиблись ошибочный неверный oshiblis"),
        "E": Words(exact="else elses ուրիշի ուրիշինն ուրիշինը чужая чужой чужие чужую chujaya chujoy"),
        "I": Words(exact="i я եմ"),
        "U": Words(exact="you"),
        "Y": Words(exact="your ձեր ваш ваша vash"),
        "K": Words("customer client subscriber", "բաժանորդ հաճախորդ սպառող", "клиент абонент"),
        "T": Words(
            "bill message text", "հաշիվ հաշվ նամակ հաղորդագրություն", "сообщени", "sms смс счета счёт"
        ),
        "O": Words(exact="previous former old նախկին նախորդ прежнего прежнему прежний предыдущего бывшего"),
        "H": Words("owner user", "", "", "տեր տերը տիրոջ տիրոջն տիրոջը владелец владельца владельцу хозяина"),
        "B": Words(exact="bought գնել գնեցի առել առա купил купила kupil kupila"),
        "L": Words(exact="belong belongs պատկանում принадлежит"),
        # These make it a matter of a payment, a debt or a meter.
        "X": Words(
            "debt payment reading meter bank",
            "պարտք վճարում ցուցմունք հաշվիչ բանկ բանկային",
            "долг платеж показани счётчик",
            "paid pay վճարել վճարեցի оплатил оплатила заплатил банковская",
        ),
        "": Words(exact="t s is are am a an the this that է ա եք են էս այս սա էլ это эта этот вы"),
    }.items()
)
_DISOWNS = re.compile(
    "|".join(
        (
            r"NM\.?C|M\.?C(Z|N$)|C[.P]{0,2}(NM|M[NZ])",  # not my card; իմ քարտը չէ; it is not mine
            r"C[.P]{0,2}(M?NL|NL\.?M|MLN)",  # the card does not belong to me
            r"^(NM|M[NZ])$",  # not mine
            r"(^[.T]{0,3}|U[.T]{0,4})WP(\.{0,2}$|.*[TUN])|^PW$",  # wrong number, but not "I sent" one
            r"E\.?[CT]|[CT]\.?E",  # someone else's card
            r"^(IN\.|\.{1,2}N)[.I]{0,3}(BP|P[.I]{0,2}B)",  # I am not Rita, I have just bought this number
            r"NYK|YKN",  # I am not your customer
            r"T.*(OH.{0,3}P|P.{0,3}OH)|(OH.{0,3}P|P.{0,3}OH).*T",  # texts for the number's previous owner
        )
    )
)


def disowns_card(sentence: str) -> bool:
    whole, *clauses = map(_as_letters, (sentence, *re.split("[,.;:!?։]", sentence)))
    return "X" not in whole and any(map(_DISOWNS.search, (whole, *clauses)))


def _as_letters(text: str) -> str:
    return "".join(_LETTERS.get(form, ".") for form in skeletons_in(text) if not form.isdecimal())
