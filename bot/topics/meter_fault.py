"""A broken or doubted meter or seal."""

from bot.registry import Topic
from bot.topics.requests import Form, Question, start_request
from bot.turn import Turn
from locales import Text

topic = Topic()

_REPORT = Form(
    "meter_fault",
    [Question("meter", ("stopped", "too_fast", "damaged", "missing")), Question("noticed", optional=True)],
)


@topic.answer("meter_fault", label=Text("case.kind.meter_fault"), needs_card=False)
async def answer_meter_fault(turn: Turn) -> None:
    await start_request(turn, _REPORT, Text("answer.meter_fault.advice"))
