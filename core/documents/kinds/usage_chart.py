"""Thirteen months of day and night use, as a picture."""

from collections.abc import Iterator, Mapping

from core.documents.charts import Chart, chart_months, day_night_chart
from core.documents.draft import Draft
from core.documents.parts import month_named
from core.refusals import NotFound
from core.rules.months import Month
from core.rules.units import mean, rounded
from core.services.reports.usage import Usage, usage_by_month
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Text


async def draft(tx: Transaction, *, account: Account, subject: str) -> Draft:
    usage = await usage_by_month(tx, account_id=account.id)
    last = month_named(subject) or max(usage, default=Month.of(tx.today))
    months = chart_months(last)
    shown = {month: usage[month] for month in months if month in usage}
    if not shown:
        raise NotFound(Text("document.chart.nothing", card=account.card))
    data = {
        "subtitle": Text("document.chart.subtitle", card=account.card, first=months[0], last=last),
        "chart": usage_chart(shown, last),
        "notes": list(_notes(shown, last, year_before=months[0])),
    }
    return Draft("chart", f"usage-{account.card}-{last}", Text("document.chart.title"), data, format="png")


def usage_chart(usage: Mapping[Month, Usage], last: Month) -> Chart:
    return day_night_chart(
        {month: each.kwh for month, each in usage.items()},
        last=last,
        estimated=[month for month, each in usage.items() if each.estimated],
    )


def _notes(shown: Mapping[Month, Usage], last: Month, *, year_before: Month) -> Iterator[Text]:
    figures = []
    if len(shown) > 1:
        average = rounded(mean([each.kwh.total for each in shown.values()]), 0)
        figures.append(Text("document.chart.average", kwh=average))
    if last in shown and year_before in shown:
        now, then = shown[last].kwh.total, shown[year_before].kwh.total
        figures.append(Text("document.chart.against_last_year", month=last, kwh=now, earlier_kwh=then))
    if figures:
        yield Text("document.sentences", sentences=figures)
    if any(each.estimated for each in shown.values()):
        yield Text("document.chart.pale")
    if any(each.netted for each in shown.values()):
        yield Text("document.chart.before_netting")
