"""Whether a customer can have a live conversation now: the working hours, and who is free."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import exists, func, select

from core.rules.yerevan import YEREVAN
from core.services.calendar import load_calendar
from core.services.conversations.records import TOPIC
from core.services.policies.subjects import conversations as policies
from core.services.policies.values import policy_value
from core.services.staff.sessions import SESSION_LASTS
from core.storage.changes import announce
from core.storage.tables.conversations import conversations, staff_away
from core.storage.tables.staff import staff, staff_sessions
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class Availability:
    enabled: bool
    opens: str
    closes: str
    next_day: date | None  # the day on which the hours next begin; None within them
    agents: int  # signed in, and not away
    free_places: int

    @property
    def is_free(self) -> bool:
        return self.enabled and self.next_day is None and self.free_places > 0


async def availability(tx: Transaction) -> Availability:
    opens, closes = await policy_value(tx, policies.OPENS), await policy_value(tx, policies.CLOSES)
    signed_in = exists().where(staff_sessions.c.staff_id == staff.c.id, staff_sessions.c.expires_at > tx.now)
    away = exists().where(staff_away.c.staff_id == staff.c.id, staff_away.c.until > tx.now)
    agents = await tx.scalar(select(func.count()).select_from(staff).where(staff.c.active, signed_in, ~away))
    places = agents * await policy_value(tx, policies.PER_AGENT) + await policy_value(
        tx, policies.PLACES_BY_API
    )
    row = conversations.c
    taken = await tx.scalar(select(func.count()).where(row.lapses_at > tx.now, row.state != "invited"))
    enabled = await policy_value(tx, policies.ENABLED)
    return Availability(
        enabled, opens, closes, await _next_day(tx, opens, closes), agents, max(0, places - taken)
    )


async def is_away(tx: Transaction) -> bool:
    own = (staff_away.c.staff_id == tx.actor.staff_id, staff_away.c.until > tx.now)
    return bool(await tx.scalar(select(exists().where(*own))))


async def set_away(tx: Transaction, *, away: bool) -> None:
    """Stops counting the actor as free, for as long as a session lasts, or counts them again."""
    tx.actor.require("agent")
    until = {"until": tx.now + SESSION_LASTS if away else tx.now}
    row = tx.insert(staff_away).values(staff_id=tx.actor.staff_id, **until)
    await tx.execute(row.on_conflict_do_update(index_elements=["staff_id"], set_=until))
    announce(tx, TOPIC)


async def _next_day(tx: Transaction, opens: str, closes: str) -> date | None:
    """Hours that close before they open run past midnight, and belong to the day on which they began."""
    calendar, every_day = await load_calendar(tx), await policy_value(tx, policies.DAYS_OFF_TOO)
    now, day = f"{tx.now.astimezone(YEREVAN):%H:%M}", timedelta(days=1)

    def is_worked(on: date) -> bool:
        return every_day or calendar.is_working_day(on)

    overnight = closes <= opens
    if is_worked(tx.today) and opens <= now and (overnight or now < closes):
        return None
    if overnight and now < closes and is_worked(tx.today - day):
        return None
    following = tx.today if now < opens else tx.today + day
    while not is_worked(following):
        following += day
    return following
