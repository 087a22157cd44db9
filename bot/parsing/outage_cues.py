"""What people in the dark say in their own words: of their neighbours, and that the power is back."""

import re

from bot.parsing import cues
from bot.parsing.commands import answer_in
from bot.parsing.spelling import Words, skeletons_in


def _forms(words: str) -> set[str]:
    return set(Words(exact=words).skeletons())


STILL = _forms("still yet դեռ դեռևս ещё еще eshe")
_APOSTROPHES = re.compile("['’]")
_NOT = _forms(
    "no not dont doesnt didnt havent hasnt isnt arent never չկա չունեն չունի չունեմ չունենք չի չեն չեմ ոչ չէ "
    "нет нету не"
)
_DARK = _forms("off out dark անջատված մութ отключили темно")
_UNSURE = _forms("dunno idk չգիտեմ չգիտենք незнаю")
_KNOWING = _forms("know idea sure գիտեմ знаю знаем")
_ONLY = _forms("only just միայն մենակ только tolko")
_ALSO = _forms("too also either neither էլ նույնպես тоже также toje tozhe")
_EVERYONE = _forms(
    "whole entire everyone everybody all nobody ամբողջ սաղ բոլորը բոլորի весь всём всей всех вся"
)
_THEM = _forms("they theirs նրանք իրանք իրենք них они") | set(
    Words("neighbour neighbor", "հարևան հարևաններն", "сосед").skeletons()
)
_US = _forms("i we me us my mine our ours ես մենք իմ մեր меня нас")
_HAVING = _forms("have do on fine ունեն ունի կա есть горит")
_POWER = set(Words("power light electricity", "լույս հոսանք", "свет электричеств").skeletons())
_BACK = _forms("back restored եկավ տվեցին տվին միացավ միացրին վերականգնվեց дали включили появился вернулся")
# With one of these, the power that came back is wanted, or has gone again.
_SPOILS = _forms(
    "want need give turn put get bring please but then again until when if բայց նորից էլի գնաց երբ "
    "но опять снова потом когда если"
)
_WORDS_IN_GOOD_NEWS, _WORDS_IN_AN_ANSWER = 6, 8


def neighbours_in(text: str) -> str | None:
    """Reads an answer to "Do your neighbours have power?" as `out`, `on` or `unknown`."""
    if plain := {"yes": "on", "no": "out"}.get(answer_in(text) or ""):
        return plain
    words = _words(text)
    if cues.is_question(text) or len(words) > _WORDS_IN_AN_ANSWER:
        return None
    if words & _UNSURE or (words & _KNOWING and words & _NOT):
        return "unknown"
    if words & _ONLY and words & _US:
        return None if words & _forms("not ոչ не") else "on"
    for clause in map(_words, cues.clauses(text)):
        if clause & (_THEM | _EVERYONE | _ALSO):
            if clause & (_NOT | _DARK):
                return "out"
            if clause & _HAVING and clause & (_THEM | _EVERYONE):
                return "on"
            if clause & _ALSO and clause & _THEM:
                return "out"
    return None


def still_out_in(text: str) -> str | None:
    """Reads an answer to a question that turns on whether they still have no power, as `yes` or `no`."""
    if plain := answer_in(text):
        return plain
    if says_power_is_back(text):
        return "no"
    words = _words(text)
    is_short = len(words) <= _WORDS_IN_AN_ANSWER and not cues.is_question(text)
    return "yes" if is_short and words & STILL and words & (_NOT | _DARK) and words & _POWER else None


def says_power_is_back(text: str) -> bool:
    words = _words(text)
    is_plain = len(words) <= _WORDS_IN_GOOD_NEWS and not words & (_NOT | _DARK | _SPOILS)
    return bool(words & _POWER and words & _BACK) and is_plain and not cues.is_question(text)


def _words(text: str) -> set[str]:
    return set(skeletons_in(_APOSTROPHES.sub("", text)))
