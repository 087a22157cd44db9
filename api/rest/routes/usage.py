"""A card's use: the months behind it, and the one under way."""

from datetime import date

from pydantic import Field

from api.rest.documents import PNG, drawn
from api.rest.operations import Routes
from api.rest.shapes import File, GivenMonth, Page, Shown, ShownMonth, ShownNumber, ShownText, whole_list
from api.rest.shown.books import Kwh, NextBand
from core.refusals import NotFound
from core.runtime import Runtime
from core.services.reports.forecast import forecast_month
from core.services.reports.usage import usage_by_month
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language, Text

route = Routes("bills", scope="billing")


class MonthUsage(Shown):
    month: ShownMonth
    kwh: Kwh
    estimated: bool


class Forecast(Shown):
    """`kwh` and `cost` cover the `days` before the reading of `as_of`."""

    month: ShownMonth
    as_of: date
    days: int
    kwh: ShownNumber
    cost: ShownNumber
    forecast_kwh: ShownNumber | None = Field(description="Null until there are seven days to go by.")
    forecast_cost: ShownNumber | None
    next_band: NextBand | None
    text: ShownText


@route("GET", "/accounts/{card}/usage")
async def list_usage(tx: Transaction, account: Account) -> Page[MonthUsage]:
    """Every ended month that is known, oldest first, with its corrections."""
    known = await usage_by_month(tx, account_id=account.id)
    months = ({"month": month, "kwh": use.kwh, "estimated": use.estimated} for month, use in known.items())
    return whole_list(MonthUsage, months)


@route("GET", "/accounts/{card}/usage-chart", media_types=PNG)
async def get_usage_chart(
    runtime: Runtime, account: Account, language: Language, through: GivenMonth | None = None
) -> File:
    """Thirteen months, ending with `through` or with the latest."""
    return await drawn(runtime, Attachment("usage_chart", account.id, str(through or "")), language)


@route("GET", "/accounts/{card}/forecast")
async def get_forecast(tx: Transaction, account: Account) -> Forecast:
    if forecast := await forecast_month(tx, account=account):
        return Forecast.model_validate(forecast)
    raise NotFound(Text("api.no_forecast"))
