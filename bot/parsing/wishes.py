"""Words that turn a request round or down: "don't stop them", «да нет, не надо»."""

import re
from itertools import pairwise

from bot.parsing.spelling import Words, skeleton, skeletons_in


def _forms(words: str) -> set[str]:
    return set(Words(exact=words).skeletons())


_NO = _forms("no nope nah ոչ voch չէ нет неа net nea")
_NOT = _forms("not dont never չի չեմ չենք не ne")
_YES = _forms("yes yeah այո հա да da")
_AROUND_A_NO = _forms(
    "ok okay oh well i we do it that this now yet need needed want to thanks thank you please really rather "
    "would d bother for way լավ դե էլ ես պետք պետքա կարիք ուզում հիմա դեռ հարկավոր մերսի merci "
    "շնորհակալություն շնորհակալ ջան է ա ну уж уже пока сейчас я мне это надо нужно стоит хочу спасибо "
    "ладно nu poka nado nuzhno stoit hochu spasibo"
)
_NO_NEED = (_forms("կարիք չկա"), _forms("պետք չկա"))

_CHANGE = _forms("stop turn switch cancel disable unsubscribe remove change")
_CHANGE_STEMS = tuple(
    _forms(
        "անջատ դադարեց կանգնեց փոխ հանե отключ выключ останавл останов прекращ отмен убира меняй менять "
        "otkl vykl prekra menyay menyat"
    )
)
_DO_NOT = _NOT | _forms("մի")
_BEFORE_THE_VERB = _forms("want to need please ever ուզում պետք որ надо нужно хочу nado")
# "You don't stop writing" and "why not stop them" ask for just that.
_GRUMBLES = _forms("you they it why ինչու ինչի почему")
_KEEP = _forms("keep continue շարունակեք շարունակիր продолжайте оставьте")
_WHY = _forms("why come ինչու ինչի ինչո խի xi почему зачем откуда pochemu")
_BILLED = tuple(_forms("pay bill charg owe վճար մուծ հաշիվ պարտք գումար փող плат плач счёт счет долг начисл"))


def says_no(text: str) -> bool:
    """Tells whether the text only declines. In «да нет» and "yeah, no" the yes means nothing."""
    words = _words(text)
    if words[1:] and words[0] in _YES and (words[1] in _NO or words[1] in _NOT):
        words = words[1:]
    said = set(words)
    for phrase in _NO_NEED:
        if phrase <= said:
            said = said - phrase | _NO
    return bool(said & (_NO | _NOT)) and said <= _NO | _NOT | _AROUND_A_NO


def wants_no_change(text: str) -> bool:
    """Tells "don't stop the reminders" and "keep them coming" from "don't send reminders"."""
    words = [word for word in _words(text) if word not in _BEFORE_THE_VERB]
    if _GRUMBLES.intersection(words[:2]):
        return False
    if words and words[0] in _KEEP and not (_NO | _DO_NOT).intersection(words):
        return True
    prefixed = skeleton("չ")  # չանջատեք
    return any(word.startswith(prefixed) and _changes(word.removeprefix(prefixed)) for word in words) or any(
        before in _DO_NOT and _changes(word) for before, word in pairwise(words)
    )


def asks_why_billed(text: str) -> bool:
    words = _words(text)
    return bool(_WHY.intersection(words)) and any(word.startswith(_BILLED) for word in words)


def _changes(word: str) -> bool:
    return word in _CHANGE or word.startswith(_CHANGE_STEMS)


def _words(text: str) -> list[str]:
    return skeletons_in(re.sub(r"n['’]t\b", "nt", text, flags=re.IGNORECASE))
