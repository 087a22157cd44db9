"""SURPLUS: what has built up, how it moved, what it would earn and when it settles."""

from collections.abc import Iterator

from bot.registry import Topic
from bot.topics.solar.asking import button
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.solar.payout_notices import describe_payout
from core.services.solar.surplus import Accumulated, NettedMonth, Surplus, surplus_of
from core.storage.attachments import Attachment
from locales import Text

topic = Topic()

_MONTHS, _MONTHS_BY_SMS = 6, 2


@topic.command(
    "surplus", menu=Text("solar.chat.surplus.menu"), help=Text("solar.chat.surplus.help"), order=55
)
async def show_surplus(turn: Turn) -> None:
    account = turn.account
    surplus = await surplus_of(turn.tx, account=account)
    months = surplus.months[-(_MONTHS_BY_SMS if turn.sms else _MONTHS) :]
    unpaid = [describe_payout(each) for each in surplus.payouts if each.paid_on is None][-_MONTHS_BY_SMS:]
    text = paragraphs(
        turn,
        lines(*_surplus_lines(account.card, surplus)),
        lines(*map(_movement, months)) if months else None,
        lines(*unpaid) if unpaid else None,
        lines(*_prospect(surplus.accumulated)) if surplus.accumulated else None,
    )
    buttons = [button(turn, "group")] if surplus.membership else []
    buttons += [button(turn, "payout")] if surplus.accumulated or surplus.payouts else []
    why = [turn.button(Text("solar.button.why"), f"why {months[-1].month}")] if months else []
    chart = (
        Attachment("surplus_chart", account.id, str(months[-1].month)) if months and not turn.sms else None
    )
    turn.say(text, why, buttons, attachment=chart)


def _surplus_lines(card: str, surplus: Surplus) -> Iterator[Text]:
    if not surplus.membership:
        yield Text("solar.chat.netting_ended", card=card)
    elif not surplus.accumulated:
        yield Text("solar.chat.share", card=card)
    elif surplus.months or surplus.accumulated.kwh.total:
        kwh = surplus.accumulated.kwh
        yield Text("solar.chat.surplus", card=card, kwh=kwh.total, day=kwh.day, night=kwh.night)
    if surplus.membership and not surplus.months:
        yield Text("solar.chat.not_netted_yet", card=card, month=surplus.membership.since)


def _movement(each: NettedMonth) -> Text:
    if each.surplus is None or each.change is None:
        return Text(
            "solar.chat.month_share", month=each.month, covered=each.covered.total, kwh=each.payable.total
        )
    change = Text(
        "solar.chat.rise" if each.change > 0 else "solar.chat.fall" if each.change else "solar.chat.level",
        kwh=abs(each.change),
    )
    if each.settled:
        return Text("solar.chat.month_settled", month=each.month, change=change, kwh=each.settled)
    if each.payable.total:
        return Text("solar.chat.month_short", month=each.month, change=change, kwh=each.payable.total)
    return Text("solar.chat.month", month=each.month, change=change, kwh=each.surplus.total)


def _prospect(accumulated: Accumulated) -> Iterator[Text]:
    yield Text("solar.chat.settles", month=accumulated.settles_after, pay_by=accumulated.period.pay_by)
    if accumulated.kwh.total and accumulated.price is None:
        yield Text("solar.chat.no_price")
    elif accumulated.kwh.total:
        yield Text("solar.chat.worth", rate=accumulated.price, amount=accumulated.amount)
