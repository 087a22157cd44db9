"""Rehearsing: everything runs, and messages go only to listed recipients.

The others are dropped, not put off, so that none floods out afterwards or counts as delivered.
"""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import case, insert, select, update

from core.formats.emails import normalise_email
from core.formats.phones import normalise_phone
from core.refusals import Refusal
from core.storage.audit import audit
from core.storage.outbox import Outgoing, settle
from core.storage.prepared import Prepared
from core.storage.queues import in_state
from core.storage.tables.accounts import accounts
from core.storage.tables.messages import outbox
from core.storage.tables.people import links, people
from core.storage.tables.rehearsals import rehearsals
from core.storage.transaction import Transaction
from locales import Text

MOST_RECIPIENTS = 100

_CHANNELS = ("sms", "telegram", "email")
_TELEGRAM = "telegram:"
_REASON = "rehearsal"
_ROW, _OUT = rehearsals.c, outbox.c
_CURRENT = Prepared(select(_ROW.recipients, _ROW.started_at, _ROW.started_by).where(_ROW.ended_at.is_(None)))

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Rehearsal:
    recipients: list[str]
    started_at: datetime
    started_by: str

    @property
    def text(self) -> Text:
        """It names no recipient, so that it can be logged."""
        return Text("golive.rehearsal.on", since=self.started_at, listed=len(self.recipients))


async def current_rehearsal(tx: Transaction) -> Rehearsal | None:
    row = await _CURRENT.first(tx)
    return Rehearsal(*row) if row else None


async def start_rehearsal(tx: Transaction, *, recipients: Sequence[str]) -> Rehearsal:
    """Starts a rehearsal, or gives the one under way a new list. With an empty list nothing is sent."""
    tx.actor.require("admin")
    listed = sorted({_recipient(each.strip()) for each in recipients if each.strip()})
    if len(listed) > MOST_RECIPIENTS:
        raise Refusal(Text("golive.rehearsal.too_many", most=MOST_RECIPIENTS), field="recipients")
    await tx.lock("rehearsal")
    if (before := await current_rehearsal(tx)) and before.recipients == listed:
        return before
    if before:
        await tx.execute(update(rehearsals).where(_ROW.ended_at.is_(None)).values(recipients=listed))
    else:
        row = insert(rehearsals).values(recipients=listed, started_at=tx.now, started_by=str(tx.actor))
        await tx.execute(row)
    await audit(tx, "rehearsal.started", recipients=listed)
    started = await current_rehearsal(tx)
    assert started
    return started


async def stop_rehearsal(tx: Transaction) -> int | None:
    """Ends the rehearsal, if there is one, and returns how many waiting messages it dropped."""
    tx.actor.require("admin")
    await tx.lock("rehearsal")
    if not (rehearsal := await current_rehearsal(tx)):
        return None
    unlisted = _OUT.channel.in_(_CHANNELS), _OUT.address.not_in(await _addresses(tx, rehearsal))
    dropped = await tx.execute(
        update(outbox)
        .where(in_state(outbox, "waiting"), ~_OUT.in_flight, *unlisted)
        .values(state="dropped", reason=_REASON, settled_at=tx.now)
        .values(text=case((_OUT.kind == "code", ""), else_=_OUT.text))
    )
    await tx.execute(update(rehearsals).where(_ROW.ended_at.is_(None)).values(ended_at=tx.now))
    await audit(tx, "rehearsal.stopped")
    return dropped.rowcount


async def drop_unlisted(tx: Transaction, messages: Sequence[Outgoing]) -> Sequence[Outgoing]:
    """Returns the messages that may go. In a rehearsal it drops the others, with no fall-back to SMS."""
    if not messages or not (rehearsal := await current_rehearsal(tx)):
        return messages
    listed = await _addresses(tx, rehearsal)
    dropped = {each.id for each in messages if each.channel in _CHANNELS and each.address not in listed}
    if dropped:
        await settle(tx, [(each, "dropped", _REASON) for each in sorted(dropped)])
        log.info("rehearsal: %d messages to unlisted recipients were not sent", len(dropped))
    return [each for each in messages if each.id not in dropped]


async def _addresses(tx: Transaction, rehearsal: Rehearsal) -> set[str]:
    """Returns the listed addresses, and the Telegram chats that were linked through a listed number."""
    chats = (
        select(people.c.address)
        .join_from(accounts, links, links.c.account_id == accounts.c.id)
        .join(people, people.c.id == links.c.person_id)
        .where(accounts.c.phone.in_(rehearsal.recipients), links.c.through_phone == accounts.c.phone)
    )
    return {
        *(each.removeprefix(_TELEGRAM) for each in rehearsal.recipients),
        *await tx.connection.scalars(chats),
    }


def _recipient(written: str) -> str:
    if re.fullmatch(f"{_TELEGRAM}[0-9]{{1,20}}", written.lower()):
        return written.lower()
    if address := normalise_email(written) if "@" in written else normalise_phone(written):
        return address
    raise Refusal(Text("golive.rehearsal.bad_recipient", value=written[:100]), field="recipients")
