"""Low, high or unsteady voltage, and damage from it."""

from bot.registry import Topic
from bot.topics.information import emergency_phone, utility_text
from bot.topics.requests import Form, Question, start_request
from bot.topics.wording import lines
from bot.turn import Turn
from core.services.policies.subjects.information import DAMAGE
from locales import Text

topic = Topic()

_REPORT = Form(
    "voltage",
    [Question("voltage", ("low", "high", "unsteady", "damage")), Question("since_and_damage", optional=True)],
)


@topic.answer("voltage", label=Text("answer.voltage.label"), needs_card=False)
async def answer_voltage(turn: Turn) -> None:
    damage = await utility_text(turn, DAMAGE, "damage")
    await start_request(turn, _REPORT, lines(Text("answer.voltage.advice"), emergency_phone(turn), damage))
