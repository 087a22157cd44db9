"""Checks of what the database holds: staff, cards, prices, and work that waits."""

from datetime import timedelta

from api.doctor.findings import Findings, fault, ok, warning
from core.jobs.window import month_to_bill
from core.rules.months import Month
from core.services.billing.calculation.terms import load_tariffs
from core.services.billing.ledger.history import list_counted_history
from core.services.billing.ledger.holds import count_held_bills
from core.services.billing.run.backlogs import describe_backlogs, list_backlogs
from core.services.calendar import list_overrides
from core.services.messaging.network_faults import fault_since
from core.services.messaging.rehearsals import current_rehearsal
from core.services.messaging.sms_links import cut_off
from core.services.reports import health
from core.services.staff.members import list_staff
from core.storage import inbox, outbox
from core.storage.outbox import Lane
from core.storage.transaction import Transaction
from locales import Text

_SCHEDULER_SILENT = timedelta(hours=3)
_REPLY_LATE = timedelta(minutes=10)
_NOTICE_LATE = timedelta(days=2)  # They wait overnight on purpose, and a million take hours.


async def rehearsal(tx: Transaction) -> Findings:
    current = await current_rehearsal(tx)
    yield warning(current.text) if current else ok(Text("golive.rehearsal.off"))


async def staff(tx: Transaction) -> Findings:
    members = await list_staff(tx, only_active=True)
    if any(each.role == "admin" for each in members):
        yield ok(Text("doctor.staff.ok", count=len(members)))
    else:
        yield warning(Text("doctor.staff.no_admin"))


async def cards(tx: Transaction) -> Findings:
    count = sum((await health.cards_by_group(tx)).values())
    yield ok(Text("doctor.cards.ok", count=count)) if count else warning(Text("doctor.cards.none"))
    if unreached := await health.count_cards_without_phone(tx):
        yield warning(Text("doctor.cards.no_phone", count=unreached))
    if await list_counted_history(tx, limit=1):
        yield warning(Text("doctor.cards.counted_history"))


async def tariffs(tx: Transaction) -> Findings:
    book, start = await load_tariffs(tx), (Month.of(tx.today) - 1).start
    needed = [("energy", group) for group in sorted(await health.cards_by_group(tx))]
    carried = {*await health.producers_groups(tx), *await health.supplied_groups(tx)}
    needed += [("distribution", group) for group in sorted(carried)]
    needed += [("last_resort", group) for group in sorted(await health.supplied_groups(tx, last_resort=True))]
    tables = {each: book.in_force(*each, start) for each in needed}
    missing = [each for each, table in tables.items() if table is None]
    for kind, group in missing:
        yield fault(Text(f"doctor.tariffs.no_{kind}", group=group, day=start))
    shipped = [group for (_, group), table in tables.items() if table and table[0].certainty != "operator"]
    if shipped:
        yield warning(Text("doctor.tariffs.shipped", groups=shipped))
    elif needed and not missing:
        yield ok(Text("doctor.tariffs.ok"))


async def calendar(tx: Transaction) -> Findings:
    year = tx.today.year
    if count := sum(each.day.year == year for each in await list_overrides(tx)):
        yield ok(Text("doctor.calendar.ok", year=year, count=count))
    else:
        yield warning(Text("doctor.calendar.none", year=year))


async def backlog(tx: Transaction) -> Findings:
    through = month_to_bill(tx.today)
    backlogs = [each for each in await list_backlogs(tx, through=through) if each.first < through]
    if backlogs:
        lines = Text("common.lines", lines=describe_backlogs(backlogs))
        yield fault(lines) if any(each.held for each in backlogs) else warning(lines)
    if held := await count_held_bills(tx):
        yield warning(Text("doctor.backlog.held", count=held))
    if queued := await health.count_queued_corrections(tx):
        yield warning(Text("doctor.backlog.corrections", count=queued))
    if not (backlogs or held or queued):
        yield ok(Text("doctor.backlog.ok"))


async def scheduler(tx: Transaction) -> Findings:
    if not (last := await health.scheduler_last_ran(tx)):
        yield warning(Text("doctor.scheduler.never"))
    elif tx.now - last <= _SCHEDULER_SILENT:
        yield ok(Text("doctor.scheduler.ok", at=last))
    else:
        stopped = Text("doctor.scheduler.stopped", at=last)
        yield fault(stopped) if await health.has_bills(tx) else warning(stopped)


async def queues(tx: Transaction) -> Findings:
    found = []
    count, since = await inbox.backlog(tx, "waiting")
    if since and tx.now - since > _REPLY_LATE:
        found.append(fault(Text("doctor.queues.inbox", count=count, since=since)))
    if parked := (await inbox.backlog(tx, "parked"))[0]:
        found.append(warning(Text("doctor.queues.parked", count=parked)))
    for channel, lane, count, since in await outbox.backlog(tx):
        if tx.now - since > (_REPLY_LATE if lane == Lane.REPLY else _NOTICE_LATE):
            found.append(fault(Text("doctor.queues.outbox", channel=channel, count=count, since=since)))
    if down_since := await fault_since(tx, "sms_link"):
        prefixes = list(await cut_off(tx))
        found.append(fault(Text("doctor.queues.sms_link", since=down_since, prefixes=prefixes)))
    for finding in found or [ok(Text("doctor.queues.ok"))]:
        yield finding
