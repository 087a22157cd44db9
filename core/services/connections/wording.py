"""How far a connection has got, in the words that chat, notices, console and API all use."""

from core.formats.steps import explain_step
from core.rules.connections import period_end
from core.rules.months import Month
from core.services.calendar import load_calendar
from core.services.connections.applying import language_of
from core.services.connections.balances import balance_standing, posted_balance
from core.services.connections.records import Connection
from core.services.policies.subjects.information import CONNECTION_PAYMENT
from core.services.policies.values import policy_text
from core.storage.transaction import Transaction
from locales import Text


def terms_of(connection: Connection) -> list[Text]:
    purpose = Text(f"connection.purpose.{connection.purpose}")
    lines = [Text("connection.terms.what", purpose=purpose, address=connection.address, kw=connection.kw)]
    lines += [
        *map(explain_step, connection.charge.steps),
        Text("connection.terms.days", count=connection.days),
    ]
    if rest := connection.charge.total - connection.charge.advance:
        lines.append(Text("connection.terms.balance", amount=rest))
    return lines


async def standing_of(tx: Transaction, connection: Connection) -> list[Text]:
    """Words the present stage, what comes next, and any penalty."""
    match connection.stage:
        case "offered":
            lines = [*terms_of(connection), Text("connection.now.offered", number=connection.case.number)]
        case "signed":
            lines = await _awaiting_advance(tx, connection)
        case "paid":
            lines = [Text("connection.now.paid", day=connection.paid_on, deadline=connection.connect_by)]
            if connection.expected_on:
                lines.append(Text("connection.now.expected", day=connection.expected_on))
        case "unready":
            by = period_end(await load_calendar(tx), "ready", tx.today)
            lines = [Text("connection.now.unready", day=by)]
        case "connected":
            lines = await _connected(tx, connection)
        case "ended":
            lines = _ended(connection)
    if (owed := connection.distributor_penalty(tx.today)).penalty:
        fate = (
            "accrues" if connection.stage == "paid" else "credited" if connection.account_id else "transfer"
        )
        if fate == "transfer" and not connection.penalty_to_transfer:
            fate = "transferred"
        lines += [*map(explain_step, owed.steps), Text(f"connection.penalty.{fate}")]
    return lines


async def running_penalty(tx: Transaction, connection: Connection) -> Text | None:
    """Words the connection if a penalty grows on it, which no card shows yet."""
    billed = await balance_standing(tx, connection)
    ours = connection.stage == "paid" and connection.distributor_penalty(tx.today).penalty
    if ours or (billed and billed.unpaid and billed.penalty.penalty):
        return Text(
            "connection.told.about", title=connection.case.title, lines=await standing_of(tx, connection)
        )
    return None


async def _awaiting_advance(tx: Transaction, connection: Connection) -> list[Text]:
    left = connection.charge.advance - connection.paid
    lines = [Text("connection.now.signed", amount=left, deadline=connection.advance_by)]
    where = await policy_text(tx, CONNECTION_PAYMENT, await language_of(tx, connection.case))
    how = Text("connection.now.how_to_pay", number=connection.case.number)
    lines += [how, Text("common.lines", lines=where) if where else Text("connection.now.ask_where")]
    if connection.ends_from:
        lines.append(Text("connection.now.noticed", day=connection.ends_from))
    return lines


async def _connected(tx: Transaction, connection: Connection) -> list[Text]:
    assert connection.connected_on
    lines = [Text("connection.now.connected", day=connection.connected_on)]
    if connection.card:
        lines.append(Text("connection.now.card", card=connection.card, kw=connection.kw))
    if connection.purpose == "developer":
        lines.append(explain_step(connection.charge.steps[0]))
    billed = await balance_standing(tx, connection)
    if not connection.balance or (billed and not billed.unpaid):
        lines.append(Text("connection.now.settled"))
    elif billed:
        lines.append(Text("connection.now.balance_due", amount=billed.unpaid, deadline=billed.due))
    elif (line := await posted_balance(tx, connection)) and line.taken_by:
        lines.append(Text("connection.now.balance_billed", amount=line.amount))
    else:
        month = Month.of(connection.connected_on) + 1
        lines.append(Text("connection.now.balance", amount=connection.balance, month=month))
    if billed and billed.penalty.penalty:
        lines += map(explain_step, billed.penalty.steps)
    return lines


def _ended(connection: Connection) -> list[Text]:
    lines = [Text("connection.now.ended", day=connection.ended_on)]
    if connection.refundable:
        key = "connection.now.refund_whole" if connection.refund_is_whole else "connection.now.refund_less"
        lines.append(Text(key, amount=connection.refundable))
    elif connection.paid:
        back, costs = connection.entered("refund"), connection.entered("costs")
        lines.append(Text("connection.now.refunded", amount=back, costs=costs))
    return lines
