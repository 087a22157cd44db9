"""The words in which banks give a payment's status and currency, in English, Armenian and Russian."""

import re
from contextlib import suppress
from functools import lru_cache

from core.formats.folding import cleaned
from core.imports.cells.words import Choice, tidy, word_key
from core.refusals import Refusal


def _russian(stems: str) -> str:
    """Spells each short participle for every gender: проведен, проведена, проведено, проведены."""
    return ", ".join(stem + ending for stem in stems.split(", ") for ending in ("", "а", "о", "ы"))


def _armenian(stems: str) -> str:
    """Spells each verb as a participle and in the perfect: կատարված, կատարված է, կատարվել է."""
    endings = ("ած", "ած է", "ել է", "եց")
    return ", ".join(stem + ending for stem in stems.split(", ") for ending in endings)


_RUSSIAN_DONE = (
    "проведен, оплачен, исполнен, выполнен, зачислен, принят, подтвержден, завершен, обработан, "
    "одобрен, получен, перечислен"
)
_ARMENIAN_DONE = "կատարվ, վճարվ, հաստատվ, ընդունվ, ավարտվ, մուտքագրվ, հաշվեգրվ, փոխանցվ, ստացվ, գրանցվ, մարվ"

_STATUS = Choice(
    {
        "paid": "ok, yes, true, 1, done, success, successful, succeeded, complete, completed, confirmed, "
        "accepted, approved, settled, posted, processed, executed, cleared, booked, credited, received, "
        "captured, deposited, finished, valid, այո, հաջող, հաջողված, հաջողվել է, հաջողությամբ, "
        f"ок, да, успех, успешно, успешный, успешная, успешен, "
        f"{_russian(_RUSSIAN_DONE)}, {_armenian(_ARMENIAN_DONE)}",
        "cancelled": "canceled, cancel, cancellation, void, voided, annulled, revoked, recalled, deleted, "
        "չեղարկում, չեղյալ, չեղյալ է, անվավեր, отмена, отмененный, отмененная, "
        f"{_armenian('չեղարկվ, հետ կանչվ')}, {_russian('отменен, аннулирован, отозван, удален')}",
        "reversed": "reversal, refunded, refund, returned, chargeback, charged back, storno, վերադարձ, "
        f"сторно, возврат, {_armenian('վերադարձվ, հակադարձվ')}, {_russian('возвращен, сторнирован')}",
        "pending": "processing, in progress, in process, waiting, awaiting, on hold, hold, held, queued, "
        "initiated, unconfirmed, ընթացիկ, ընթացքում, ընթացքում է, ընթացքի մեջ, ընթացքի մեջ է, սպասող, "
        "սպասում, սպասում է, սպասվող, սպասման մեջ, սպասման մեջ է, մշակվում է, մշակման մեջ, չհաստատված, "
        "ожидание, ожидает, ожидается, в ожидании, ожидает подтверждения, ожидает оплаты, в обработке, "
        f"на обработке, обрабатывается, в процессе, в очереди, {_russian('не подтвержден, не обработан')}",
        "failed": "fail, failure, error, declined, rejected, refused, denied, unsuccessful, expired, unpaid, "
        "not paid, not completed, timeout, no, false, ոչ, սխալ, անհաջող, մերժում, ձախողում, չկատարված, "
        "չվճարված, չհաջողված, չի կատարվել, չի վճարվել, չի հաջողվել, нет, ошибка, отказ, отказано, сбой, "
        f"неуспешно, неуспешный, неудачно, неудача, не прошел, не удалось, {_armenian('մերժվ, ձախողվ')}, "
        + _russian("отклонен, не проведен, не оплачен, не исполнен, не выполнен, не принят"),
    }
)

# Words that change nothing in a status, as in "Payment completed successfully".
_IDLE = re.compile(
    r"\b(?:payment|transaction|transfer|operation|is|was|has been|in full|fully|successfully|by (?:the )?\w+|"
    r"վճարում[ըն]?|գործարք[ըն]?|փոխանցում[ըն]?|հաջողությամբ|\w+ կողմից|"
    r"плат[её]ж|оплата|операция|транзакция|перевод|(?<!не )успешно|полностью|банком|клиентом)\b",
    re.I,
)
_LONGEST_STATUS = 40
_DRAM = frozenset(
    map(
        word_key,
        (
            *("AMD", "051", "51", "051 AMD", "AMD 051", "dram", "drams", "Armenian dram", "դրամ", "դր"),
            *("ՀՀ դրամ", "ՀՀԴ", "հայկական դրամ", "драм", "драмы", "др", "АМД", "армянский драм"),
        ),
    )
)


def read_status(written: str) -> str | None:
    """Returns paid, cancelled, reversed, pending or failed. Any other status is refused, not guessed."""
    with suppress(Refusal):
        if status := _STATUS(_IDLE.sub("", tidy(written))):
            return status
    return _STATUS(written)


@lru_cache(maxsize=1024)
def says_cancelled(remark: str) -> bool:
    """Tells whether a remark is nothing but a word for cancelled or returned."""
    if len(remark) <= _LONGEST_STATUS:
        with suppress(Refusal):
            return read_status(remark) in ("cancelled", "reversed")
    return False


def read_currency(written: str) -> str | None:
    """Returns AMD for any way of writing the dram, and any other currency as it is written."""
    text = tidy(written)
    return "AMD" if text == "֏" or word_key(text) in _DRAM else text[:40] or None


def read_remark(written: str, *, limit: int) -> str | None:
    """Returns a text that is only kept for staff, cut to length. No payment is refused over it."""
    with suppress(Refusal):
        written = tidy(written)
    return " ".join(cleaned(written).split())[:limit] or None
