"""Thirteen months of a founder's surplus, or of what the plants covered for a member, as a picture."""

from decimal import Decimal

from core.documents.charts import chart_months, day_night_chart
from core.documents.draft import Draft
from core.documents.parts import month_named
from core.refusals import NotFound
from core.rules.months import Month
from core.services.solar.surplus import NettedMonth, surplus_of
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    netted = (await surplus_of(tx, account=account)).months
    last = month_named(subject) or (netted[-1].month if netted else Month.of(tx.today))
    months = chart_months(last)
    if not (shown := [each for each in netted if each.month in months]):
        raise NotFound(Text("solar.document.no_months", card=account.card))
    founder = shown[-1].surplus is not None
    settled = [each for each in shown if each.settled] if founder else []
    kwh = {each.month: _height(each) for each in shown if (each.surplus is not None) == founder}
    notes = [Text("solar.chart.founder_note" if founder else "solar.chart.member_note")]
    if settled:
        notes.append(Text("solar.chart.settled", month=settled[-1].month, kwh=settled[-1].settled))
    data = {
        "subtitle": Text("document.chart.subtitle", card=account.card, first=months[0], last=last),
        "chart": day_night_chart(kwh, last=last, estimated=[each.month for each in settled]),
        "notes": notes,
    }
    title = Text("solar.chart.founder" if founder else "solar.chart.member")
    return Draft("chart", f"surplus-{account.card}-{last}", title, data, format="png")


def _height(each: NettedMonth) -> tuple[Decimal, Decimal]:
    """Returns the day and night kWh of a month's bar.

    The books keep what was settled as one quantity, with no zones.
    """
    if each.settled:
        return each.settled, Decimal(0)
    return each.covered if each.surplus is None else each.surplus
