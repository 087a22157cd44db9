"""Words after "claim" or "question" that show it to be no new one: denied, withdrawn or sent before."""

from bot.parsing import cues
from bot.parsing.spelling import Words, skeletons_in


def _phrases(phrases: str) -> tuple[str, ...]:
    return tuple(_spaced(phrase) for phrase in phrases.split(","))


def _spaced(text: str) -> str:
    return f" {' '.join(skeletons_in(text))} "


def _forms(words: str) -> set[str]:
    return set(Words(exact=words).skeletons())


_DENIALS = _phrases(
    "չունեմ, չունենք, չունիմ, չունեի, չեմ գրել, չեմ տվել, չեմ անում, չեմ գրում, պետք չէ, պետք չի, "
    "не имею, не имеем, не нужна, не нужен, не нужно, не писал, не писала, не подавал, не подавала, "
    "снят, снята, отпал, not needed, no longer needed"
)
_SENT = _phrases(
    "sent, filed, wrote, written, submitted, գրել եմ, գրել էի, գրեցի, տվել եմ, տվել էի, ուղարկել եմ, "
    "ուղարկել էի, ներկայացրել, писал, писала, написал, написала, подавал, подавала, подал, подала, "
    "отправлял, отправляла, отправил, отправила, оставлял, оставляла"
)
_AWAITED = {
    *Words("answer answered unanswered reply response waiting pending", "պատասխան", "ответ").skeletons(),
    *_forms("սպասում պատասխանում պատասխանել պատասխանեցիք ответили отвечаете отвечают жду ждём"),
}
_HOW = _forms("how where ոնց ինչպես որտեղ ուր vonc vortex как куда где")
_TO_FILE = _forms(
    "file write send make submit գրեմ գրել գրենք գրում տամ անեմ ուղարկեմ ներկայացնեմ ներկայացնել "
    "подать написать отправить оставить писать"
)
_SOMEONE = _phrases("ask my, ask our, ask your, ask him, ask her, ask them, ask me, ask someone")
_WORDS_IN_A_WITHDRAWAL = 4
_AROUND_A_WITHDRAWAL = _forms(
    "i it my please want to ես եմ ենք հետ ուզում խնդրում արեք я свою мою хочу пожалуйста"
)


def opens_with_a_denial(text: str) -> bool:
    """Tells whether the text opens as "(complaint) I have none" does, whatever follows."""
    return _spaced(text).startswith(_DENIALS)


def recalls_a_case(text: str) -> bool:
    """Tells whether the text says that something was sent before, or that its answer is awaited."""
    spaced = _spaced(text)
    return any(phrase in spaced for phrase in _SENT) or not _AWAITED.isdisjoint(spaced.split())


def only_withdraws(text: str) -> bool:
    """Tells "I take it back" from "cancel the penalty"."""
    words = [word for word in skeletons_in(text) if word.isalpha()]
    others = [word for word in words if word not in _AROUND_A_WITHDRAWAL]
    return len(words) <= _WORDS_IN_A_WITHDRAWAL and len(others) == 1 and cues.asks_to_withdraw(text)


def asks_how_to_file(text: str) -> bool:
    words = skeletons_in(text)
    return cues.is_a_nudge(text) and not _HOW.isdisjoint(words) and words[-1] in _TO_FILE


def sends_us_to_someone(text: str) -> bool:
    return _spaced(text).startswith(_SOMEONE) and not cues.is_question(text)
