"""Small words that change what a message asks for: a question, a denial, the past, the future."""

import re

from bot.parsing.spelling import Words, skeleton, skeletons_in
from bot.parsing.sums import SMALLEST_SUM, sums_in
from bot.parsing.vocabulary import COMMAND_WORDS, COURTESIES, STATEMENTS


def _forms(words: str) -> set[str]:
    return set(Words(exact=words).skeletons())


# A comma or a point inside a number ends nothing.
_CLAUSE_END = re.compile(r"(?<=[?!։;\n])|(?<=[,.])(?!\d)|\s(?=(?:but|բայց|bayc|но)\s)", re.IGNORECASE)
_CONTRACTED_NOT = re.compile(r"n['’]t\b", re.IGNORECASE)
_QUESTION_WORDS = _forms(
    "what whats when where why how which who ինչ ինչքան ինչքանա ինչու ինչի ինչպես որքան ոնց երբ որտեղ "
    "քանի քանիսից ով vonc vortex что когда где почему как сколько какой какая какие куда кто можно"
)
_OPENS_A_QUESTION = _forms("can could do does did is are will may any")
_WORDS_BEFORE_A_QUESTION_WORD = 3
_NO = _forms("no nope ոչ voch չէ нет net")
_NEGATIONS = _NO | _forms(
    "not dont doesnt didnt isnt arent wasnt never none nothing nevermind չի չեմ չենք չեն չէր չկա չունեմ "
    "չունենք չունիմ չգրանցեք մտափոխվեցի не нету никаких передумал передумала"
)
_WRONG = _forms("wrong incorrect mistake սխալ неверно неверные неправильно неправильные ошибка ошибочно")
_PAST = _forms("was were last previous old ago էր էին անցած անցյալ նախորդ հին было были прошлом прошлый")
_FUTURE = _forms(
    "will ll expect estimate կլինի կգա գալու լինելու կվճարեմ կմուծեմ будет выйдет придёт заплачу"
)
_DEBT = set(Words("balance debt owe", "պարտք պարդք պարտկ մնացորդ", "долг баланс задолженност").skeletons())
_DEBT |= _forms("dolg balans")
_WITHDRAWAL = _forms(
    "withdraw cancel retract drop հետկանչ հետկանչել չեղարկել չեղարկեք հրաժարվում отозвать отзываю отменить"
)
_DO_NOT = _forms("not dont never didnt չեմ չենք не")
_WORDS_AFTER_A_NOT = 3
_CASE_NEWS = _forms(
    "update updates status news progress happened եղավ եղել փուլում ընթացքը նորություն статус новости "
    "рассмотрена рассмотрели"
)
_PAID = _forms(
    "paid payed transferred վճարեցի վճարեցինք մուծեցի մուծեցինք փոխանցեցի оплатил оплатила оплатили "
    "заплатил заплатила заплатили перевёл перевел перевела"
)
# With one of `_HAVE` these say "I have paid", and alone "to pay".
_PAY_IN_ARMENIAN = _forms("վճարել մուծել փոխանցել")
_HAVE = _forms("եմ ենք")
_PAY = _forms("pay վճարեմ մուծեմ оплатить заплатить")
_MONEY = set(Words("dram amd", "դրամ", "драм").skeletons())
_NO_LONGER = _forms("anymore longer այլևս արդեն уже больше")
_WAIT = _forms(
    "wait hold moment minute sec second սպասեք սպասի սպասիր րոպե վայրկյան подождите подожди погодите "
    "минуту минутку секунду"
)
_AROUND_A_WAIT = _forms("ok okay please just a one on լավ հա մի հատ քիչ ջան ок одну сейчас пожалуйста")
_WANT = _forms("ուզում կարող")
_WORDS_IN_A_NUDGE = 5
_CASE_WORDS = {form for name in STATEMENTS for form in COMMAND_WORDS[name].skeletons()} | _forms("жалоб")
# All that a clause may hold, beside a negation, and still say only "I am not complaining".
_AROUND_A_DENIAL = _forms(
    "i we m am is it this that a an any more anymore longer do did have want wish need needed to make file "
    "filing making complaining mind at all now ես մենք ոչ մի էլ այլևս սա է եմ ուզում պետք կարիք ունեմ "
    "բողոքում գրել ներկայացնել անում я у меня это хочу имею надо нужно нужна больше подавать буду жалуюсь "
    "жаловаться уже արդեն ջան ապե ախպեր բալա брат bro"
).union(*(COMMAND_WORDS[name].skeletons() for name in COURTESIES), _forms("you ձեզ"))


def clauses(text: str) -> list[str]:
    return [clause.strip() for clause in _CLAUSE_END.split(text) if clause.strip()]


def is_question(text: str) -> bool:
    return has_question_mark(text) or any(
        words[0] in _OPENS_A_QUESTION or _QUESTION_WORDS.intersection(words[:_WORDS_BEFORE_A_QUESTION_WORD])
        for words in map(_words, clauses(text))
        if len(words) > 1
    )


def is_written_as_a_command(text: str, arguments: str) -> bool:
    """Tells whether the word before the arguments is set apart: in capitals, or by a slash or a colon."""
    lead = text.removesuffix(arguments).strip()
    return lead.isupper() or lead.startswith("/") or lead.endswith((":", "՝"))


def has_question_mark(text: str) -> bool:
    return "?" in text or "՞" in text


def payment_topic(text: str) -> str | None:
    """Returns `payment_missing` for "I paid 5,300" and `pay` for "I want to pay 5,300"."""
    for clause in clauses(text):
        words = set(_words(clause))
        if (
            words & _NEGATIONS
            or _CONTRACTED_NOT.search(clause)
            or not any(each >= SMALLEST_SUM for each in sums_in(clause))
        ):
            continue
        if words & _PAID or (words & _PAY_IN_ARMENIAN and words & _HAVE and not words & _WANT):
            return "payment_missing"
        if words & (_PAY | _PAY_IN_ARMENIAN):
            return "pay"
    return None


def denies_figures(text: str) -> bool:
    """Tells "it is not 12400" from "no, 12400" and "wrong, 12400", which are corrections."""
    return any(_denies(clause) for clause in clauses(text) if any(map(str.isdigit, clause)))


def doubts_figures(text: str) -> bool:
    """Tells whether the figures may be no reading of today: denied, asked about, money or in the past."""
    asked_or_money = any(
        is_question(clause) or not (_PAID | _MONEY).isdisjoint(_words(clause))
        for clause in clauses(text)
        if any(map(str.isdigit, clause))
    )
    return asked_or_money or _denies(text) or bool(_PAST.intersection(_words(text)))


def without_denial(text: str) -> str | None:
    """Returns what is left of a message that says "I have no complaint", and None for any other."""
    parts = clauses(text)
    rest = [part for part in parts if not (is_retraction(part) and _CASE_WORDS.intersection(_words(part)))]
    return " ".join(rest) if len(rest) < len(parts) else None


def is_retraction(text: str) -> bool:
    """Tells whether the text says only "never mind" or "I do not want to complain"."""
    words = set(_words(text))
    return bool(words & _NEGATIONS) and words <= _NEGATIONS | _AROUND_A_DENIAL | _CASE_WORDS


def opens_an_application(text: str) -> bool:
    """Tells whether the text opens with «դիմում», which is any application as well as a claim."""
    return _words(text)[:1] == [skeleton("դիմում")]


def asks_for_news(text: str) -> bool:
    """Tells "any update?" from "update my reading"."""
    words = _words(text)
    asked = words if is_question(text) else words[-1:]
    return is_a_nudge(text) and bool(_CASE_NEWS.intersection(asked))


def is_a_nudge(text: str) -> bool:
    """Tells whether the text is too short to ask after a case and also say something new."""
    return len(_words(text)) <= _WORDS_IN_A_NUDGE


def asks_to_wait(text: str) -> bool:
    """Tells whether the text says only "ok, wait a moment"."""
    words = set(_words(text))
    return bool(words & _WAIT) and words <= _WAIT | _AROUND_A_WAIT and words != {skeleton("second")}


def says_no_longer(text: str) -> bool:
    return bool(_NO_LONGER.intersection(_words(text)))


def asks_for_an_answer(text: str) -> bool:
    """Tells whether what follows the word for "reply" only wonders where ours is: "ответ когда будет"."""
    is_short = is_a_nudge(text) and not any(map(str.isdigit, text))
    return is_short and (is_question(text) or bool((_NEGATIONS - _NO).intersection(_words(text))))


def asks_to_withdraw(text: str) -> bool:
    """Tells "cancel my claim" from "do not cancel my claim"."""
    for words in map(_words, clauses(text)):
        for at, word in enumerate(words):
            takes_back = word.startswith(skeleton("վերցն")) and skeleton("հետ") in words
            is_denied = _DO_NOT.intersection(words[max(at - _WORDS_AFTER_A_NOT, 0) : at])
            if (takes_back or word in _WITHDRAWAL) and not is_denied:
                return True
    return False


def names_debt(text: str) -> bool:
    return bool(_DEBT.intersection(_words(text)))


def looks_ahead(text: str) -> bool:
    return bool(_FUTURE.intersection(_words(text)))


def _denies(text: str) -> bool:
    words = _words(text)
    after_a_no = words[1:] if words and words[0] in _NO | _WRONG else words
    return bool((_NEGATIONS | _WRONG).intersection(after_a_no))


def _words(text: str) -> list[str]:
    return skeletons_in(_CONTRACTED_NOT.sub("nt", text))
