"""What a message without a command is about, where that can be told from its words."""

from typing import Literal

from bot.parsing.spelling import Words, lexicon, skeleton, tokens
from bot.parsing.vocabulary import COMMAND_WORDS

Concern = Literal["outage", "paying", "amount", "person", "thanks"]

_CLUES = lexicon(
    {
        "outage": Words(
            "outage blackout emergency", "վթար հոսանքազրկում", "авари", "հոսանքազրկված sparks fire"
        ),
        "supply": Words("power electricity light", "լույս հոսանք", "свет электричеств", "luis svet"),
        "absent": Words(exact="no out off cut չկա չունենք չունեմ անջատել անջատվել անջատված нет отключили"),
        "paying": Words(
            "pay payment",
            "վճարում մուծում",
            "оплат платёж",
            "paid վճարել վճարեմ մուծել մուծեմ оплатить оплатил оплатила",
        ),
        "amount": Words(exact="ինչքան որքան сколько"),
        "how": Words(exact="how"),
        "much": Words(exact="much"),
        "thanks": COMMAND_WORDS["thanks"],
        "person": Words(
            "operator human person agent staff", "օպերատոր աշխատակից աշխատակց մարդ մարդու", "оператор человек"
        ),
        "wrong": Words("mistake error", "սխալ", "ошибк", "wrong incorrect неверный неправильный ошибочный"),
    }.items()
)
_BY_ONE_CLUE: tuple[Concern, ...] = ("outage", "paying", "person", "amount", "thanks")
# A longer message has more to say than its thanks.
_WORDS_OF_THANKS = 4


def concern_in(text: str) -> Concern | None:
    clues = _clues(text)
    if {"supply", "absent"} <= clues and "paying" not in clues:
        return "outage"
    if {"how", "much"} <= clues:
        clues.add("amount")
    if len(tokens(text)) > _WORDS_OF_THANKS:
        clues.discard("thanks")
    return next((concern for concern in _BY_ONE_CLUE if concern in clues), None)


def says_wrong(text: str) -> bool:
    return "wrong" in _clues(text)


def _clues(text: str) -> set[str | None]:
    return {_CLUES.get(skeleton(token[0])) for token in tokens(text)}
