"""A customer's notice of moving out (§52). It is a case, which closing the card answers."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import insert, select

from core.refusals import Refusal
from core.services.billing.calculation.locks import lock_books
from core.services.cases.closing import close_case
from core.services.cases.customer_acts import withdraw_case
from core.services.cases.filing import open_case
from core.services.cases.records import Case, ClaimedReading, case_by_id
from core.services.cases.timeline import record_event, timeline
from core.services.identity import codes
from core.services.moves.handover_readings import handover_state
from core.services.photos.store import checked_photos
from core.services.readings.meter_state import MeterState, Registers, written_values
from core.storage.accounts import Account, account_by_id
from core.storage.tables.cases import cases
from core.storage.tables.moves import move_notices
from core.storage.transaction import Transaction
from locales import Language, Text


@dataclass(frozen=True, slots=True)
class Notice:
    """The day and reading that a leaver has given. With no `values`, staff read them from the photos."""

    case: Case
    day: date
    photo_ids: tuple[int, ...]

    @property
    def values(self) -> Registers:
        return self.case.claimed.registers if self.case.claimed else {}


async def meter_on_leaving(tx: Transaction, *, account: Account, day: date) -> MeterState:
    """Returns the meter's state on the day of a hand-over, or refuses a day on which the card cannot end."""
    account.require_open()
    state = await handover_state(tx, account=account, on=day)
    began = account.opened_on or min((each.taken_on for each in state.history), default=None)
    if began and (day < began or day == account.opened_on):
        raise Refusal(Text("move.not_after_start", day=began), field="on")
    return state


async def request_notice(
    tx: Transaction, *, account: Account, day: date, values: Registers, language: Language
) -> None:
    """Texts the card's number a code that is good for this day and reading alone."""
    state = await meter_on_leaving(tx, account=account, day=day)
    if values:
        state.check(values)
    act = Text("move.act.out", card=account.card, day=day)
    await codes.send_code(tx, account=account, purpose=_purpose(day, values), act=act, language=language)


async def give_notice(
    tx: Transaction, *, account: Account, day: date, values: Registers, photo_ids: list[int], code: str
) -> Case | None:
    """Files the notice if the code is right, replacing any earlier one. Commit a None too: the try counts."""
    await lock_books(tx, [account.id])
    account = await account_by_id(tx, account.id)
    account.require_open()
    photo_ids = list(await checked_photos(tx, account_id=account.id, photo_ids=photo_ids))
    if not await codes.redeem_code(tx, account=account, purpose=_purpose(day, values), code=code):
        return None
    if earlier := await open_notice(tx, account_id=account.id):
        await withdraw_case(tx, case=earlier.case)
    case = await open_case(
        tx,
        account=account,
        kind="move",
        text=Text("move.notice.text", day=day, reading=describe_reading(values)).render(account.language),
        received=tx.sent_on,
        claimed=ClaimedReading(**values, taken_on=day) if values else None,
        photo_ids=photo_ids,
    )
    await tx.execute(insert(move_notices).values(case_id=case.id, day=day))
    return case


def describe_reading(values: Registers) -> Text:
    return written_values(values) if values else Text("move.notice.on_photo")


async def open_notice(tx: Transaction, *, account_id: int) -> Notice | None:
    """Returns the card's notice that waits for staff."""
    waiting = (
        select(move_notices).join(cases).where(cases.c.account_id == account_id, cases.c.status == "open")
    )
    if (row := (await tx.execute(waiting)).first()) is None:
        return None
    case = await case_by_id(tx, row.case_id)
    photo_ids = (photo_id for event in await timeline(tx, case=case) for photo_id in event.photo_ids)
    return Notice(case, row.day, tuple(dict.fromkeys(photo_ids)))


async def answer_notice(tx: Transaction, notice: Notice, answer: str) -> None:
    """Closes the notice's case. The caller has locked the card, and tells its holder."""
    case = await close_case(tx, notice.case, status="answered", answer=answer)
    await record_event(tx, case, "answered", text=answer)


def _purpose(day: date, values: Registers) -> str:
    return f"move_out:{day}:{sorted((name, f'{value:.3f}') for name, value in values.items())}"
