"""OUTAGE: what to check when the power is off, whom to call, and reporting it."""

from bot.registry import Topic
from bot.topics.information import emergency_phone, support_phone, utility_text
from bot.topics.requests import Form, Question, start_request
from bot.topics.wording import lines
from bot.turn import Turn
from core.services.policies.subjects.information import PLANNED_OUTAGES
from locales import Text

topic = Topic()

_REPORT = Form("outage", [Question("who_is_off", ("only_mine", "neighbours", "unknown"))], without_card=True)


@topic.command(
    "outage", needs_card=False, menu=Text("answer.outage.menu"), help=Text("answer.outage.help"), order=27
)
@topic.answer("outage", label=Text("answer.outage.menu"), needs_card=False)
async def answer_outage(turn: Turn) -> None:
    answer = lines(
        Text("answer.outage.check"),
        emergency_phone(turn) or support_phone(turn),
        await utility_text(turn, PLANNED_OUTAGES, "planned_outages"),
    )
    await start_request(turn, _REPORT, answer)
