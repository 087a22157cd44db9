"""The month so far, after a reading and on FORECAST."""

from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.turn import Turn
from core.rules.metering import counts_from
from core.rules.months import Month
from core.services.billing.changes.memberships import membership_in
from core.services.readings.submitting import Submission
from core.services.reports.forecast import (
    forecast_from_new_reading,
    forecast_month,
    netted_month_awaiting_bill,
)
from locales import Text

topic = Topic()

_FORECAST = Words("forecast", "կանխատեսում", "прогноз")


@topic.after_reading
async def volunteer_forecast(turn: Turn, submission: Submission) -> None:
    # An open question, such as an offered claim, must stay the last thing said.
    if turn.asking or submission.status != "accepted":
        return
    taken_on = submission.state.taken_on
    if not (forecast := await forecast_from_new_reading(turn.tx, account=turn.account, taken_on=taken_on)):
        return
    if not turn.sms:
        turn.say(forecast.text)
    elif forecast.band_is_near and (warning := forecast.band_warning):
        turn.say(warning)


@topic.command("forecast", help=Text("forecast.help"), order=63, words=_FORECAST)
async def show_forecast(turn: Turn) -> None:
    tx, account = turn.tx, turn.account
    account.require_open()
    if forecast := await forecast_month(tx, account=account, or_finished=True):
        to_come = [Text("forecast.needs_reading")] if forecast.month < Month.of(tx.today) else []
        turn.say(Text("common.lines", lines=[forecast.text, *to_come]))
    elif month := await netted_month_awaiting_bill(tx, account=account):
        turn.say(Text("forecast.finished_netted", month=month))
    elif await membership_in(tx, account_id=account.id, month=Month.of(tx.today)):
        turn.say(Text("forecast.not_for_netted"))
    elif account.opened_on and counts_from(account.opened_on) > Month.of(tx.today).start:
        turn.say(Text("move.chat.no_forecast_yet"))
    else:
        turn.say(Text("forecast.needs_reading"), turn.button(Text("reading.menu"), "read"))
