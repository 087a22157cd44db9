"""What staff should know now: a deadline that is near, a case for a supervisor, a payout that is due."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, and_, func, or_, select, update

from core.actors import ROLES, Role
from core.formats.case_numbers import case_number
from core.refusals import NotFound
from core.storage.audit import audit
from core.storage.changes import announce
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import staff_alerts
from core.storage.transaction import Transaction
from locales import LANGUAGES, Language, Text

_TOPIC = "alerts"
_ALERT = staff_alerts.c
_UNDISMISSED = _ALERT.dismissed_at.is_(None)
_FIRST_LINES, _LATEST_LINES = 8, 4


class _Worded(Text):
    """A text that was rendered in every language when it was stored."""

    __slots__ = ()

    def render(self, language: Language, *, sms: bool = False) -> str:
        return str(self.values[language])


@dataclass(frozen=True, slots=True)
class Alert:
    id: int
    at: datetime
    text: Text
    card: str | None
    case_number: str | None
    urgent: bool


async def raise_alert(
    tx: Transaction,
    *,
    key: str,
    text: Text,
    role: Role = "supervisor",
    staff_id: int | None = None,
    account_id: int | None = None,
    case_id: int | None = None,
    urgent: bool = False,
) -> bool:
    """Raises an alert for staff, once for each key.

    It goes to one member of staff or else to all with at least that role. Returns False if it was raised
    before.
    """
    alert = tx.insert(staff_alerts).values(
        key=key,
        at=tx.now,
        wording={language: text.render(language) for language in LANGUAGES},
        role=role,
        staff_id=staff_id,
        account_id=account_id,
        case_id=case_id,
        urgent=urgent,
    )
    if await tx.scalar(alert.on_conflict_do_nothing().returning(_ALERT.id)) is None:
        return False
    announce(tx, _TOPIC)
    return True


async def add_to_alert(tx: Transaction, *, key_prefix: str, text: Text) -> bool:
    """Adds a line to the open alert whose key begins so, and tells whether there is one.

    It keeps its first lines and its latest, and none twice.
    """
    await tx.lock(f"alert:{key_prefix}")
    standing = select(_ALERT.id, _ALERT.wording).where(_UNDISMISSED, _ALERT.key.startswith(key_prefix))
    if not (alert := (await tx.execute(standing.limit(1))).first()):
        return False
    wording = {}
    for language in LANGUAGES:
        lines = list(dict.fromkeys([*alert.wording[language].split("\n"), text.render(language)]))
        wording[language] = "\n".join([*lines[:_FIRST_LINES], *lines[_FIRST_LINES:][-_LATEST_LINES:]])
    await _change(tx, _ALERT.id == alert.id, wording=wording)
    return True


async def list_alerts(
    tx: Transaction, *, before_id: int | None = None, limit: int = 50, urgent: bool | None = None
) -> list[Alert]:
    """Returns a page of the actor's open alerts, newest first: all, or those that are `urgent` or not."""
    query = (
        select(_ALERT.id, _ALERT.at, _ALERT.wording, accounts.c.card, _ALERT.case_id, _ALERT.urgent)
        .outerjoin_from(staff_alerts, accounts)
        .where(_for_the_actor(tx))
        .order_by(_ALERT.id.desc())
        .limit(limit)
    )
    if before_id is not None:
        query = query.where(_ALERT.id < before_id)
    if urgent is not None:
        query = query.where(_ALERT.urgent == urgent)
    return [
        Alert(alert_id, at, _Worded("alert", **wording), card, case_id and case_number(case_id), is_urgent)
        for alert_id, at, wording, card, case_id, is_urgent in await tx.execute(query)
    ]


async def count_alerts(tx: Transaction, *, only_urgent: bool = False) -> int:
    standing = select(func.count()).select_from(staff_alerts).where(_for_the_actor(tx))
    return int(await tx.scalar(standing.where(_ALERT.urgent) if only_urgent else standing))


async def dismiss_alert(tx: Transaction, *, alert_id: int) -> None:
    if not 0 < alert_id < 2**63 or not await _dismiss(tx, and_(_ALERT.id == alert_id, _for_the_actor(tx))):
        raise NotFound(Text("case.no_such_alert"), field="alert_id")
    await audit(tx, "alert.dismissed", alert=alert_id)


async def withdraw_alert(tx: Transaction, *, key: str) -> None:
    """Withdraws an alert whose cause has gone."""
    await _dismiss(tx, _ALERT.key == key)


async def withdraw_case_alerts(tx: Transaction, *, case_id: int, key_prefix: str = "") -> None:
    await _dismiss(tx, and_(_ALERT.case_id == case_id, _ALERT.key.startswith(key_prefix, autoescape=True)))


async def hand_over_case_alerts(tx: Transaction, *, case_id: int, staff_id: int | None) -> None:
    """Moves the alerts meant for a case's assignee to its new one."""
    theirs = and_(_ALERT.case_id == case_id, _ALERT.role == "agent", _UNDISMISSED)
    await _change(tx, theirs, staff_id=staff_id)


def _for_the_actor(tx: Transaction) -> ColumnElement[bool]:
    tx.actor.require("agent")
    by_role = and_(_ALERT.staff_id.is_(None), _ALERT.role.in_([role for role in ROLES if tx.actor.may(role)]))
    return and_(
        _UNDISMISSED, or_(by_role, _ALERT.staff_id == tx.actor.staff_id) if tx.actor.staff_id else by_role
    )


async def _dismiss(tx: Transaction, which: ColumnElement[bool]) -> int:
    return await _change(tx, and_(which, _UNDISMISSED), dismissed_at=tx.now, dismissed_by=str(tx.actor))


async def _change(tx: Transaction, which: ColumnElement[bool], **columns: object) -> int:
    if changed := (await tx.execute(update(staff_alerts).where(which).values(columns))).rowcount:
        announce(tx, _TOPIC)
    return changed
