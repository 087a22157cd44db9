"""The demo's made-up move: a flat that changed hands in the middle of last month."""

from datetime import date
from decimal import Decimal

from api.demo.cast import LEAVER, NEWCOMER
from api.demo.town import DISTRIBUTOR, READING_DAY
from core.rules.months import Month
from core.runtime import Runtime
from core.services.moves.closing import close_card
from core.services.moves.opening import Newcomer, open_card
from core.services.readings.submitting import submit_reading
from core.services.staff.members import staff_by_name
from core.storage.accounts import account_by_card

_HANDOVER_DAY = 15


async def live_through_move(runtime: Runtime, month: Month, *, agent: str) -> None:
    """Does today's part of the story: 1000 on the 1st of `month`, 1080 on its 15th and 1150 a month on."""
    today = runtime.clock.today()
    if today == month.start.replace(day=READING_DAY):
        await _read(runtime, LEAVER.card, month.start, 1000)
    elif today == month.end.replace(day=READING_DAY):
        await _read(runtime, NEWCOMER.card, month.end, 1150)
    elif today == month.start.replace(day=_HANDOVER_DAY):
        async with runtime.read() as tx:
            actor = (await staff_by_name(tx, agent)).actor
        async with runtime.write(actor) as tx:
            leaver = await account_by_card(tx, LEAVER.card)
            await close_card(tx, account=leaver, on=today, values={"day": Decimal(1080)})
            newcomer = Newcomer(card=NEWCOMER.card, name=NEWCOMER.name, phone=NEWCOMER.phone)
            await open_card(tx, after=leaver, newcomer=newcomer)


async def _read(runtime: Runtime, card: str, day: date, value: int) -> None:
    async with runtime.write(DISTRIBUTOR) as tx:
        account = await account_by_card(tx, card)
        await submit_reading(
            tx, account=account, values={"day": Decimal(value)}, source="distributor", taken_on=day
        )
