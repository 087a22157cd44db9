"""MOVE: ending a contract, beginning one, or putting it in another name."""

from bot.registry import Topic
from bot.topics.information import utility_text
from bot.topics.requests import Form, Question, offer_request
from bot.topics.wording import paragraphs
from bot.turn import Turn
from core.services.policies.subjects.information import MOVE
from locales import Text

topic = Topic()

_REQUEST = Form(
    "move", [Question("move", ("out", "in", "other_name")), Question("hand_over")], without_card=True
)


@topic.command("move", needs_card=False, help=Text("answer.move.help"), order=57)
@topic.answer("move", label=Text("case.kind.move"), needs_card=False)
async def answer_move(turn: Turn) -> None:
    papers = await utility_text(turn, MOVE, "papers") or Text("answer.staff_name_papers")
    await offer_request(turn, _REQUEST, paragraphs(turn, Text("answer.move.about"), papers))
