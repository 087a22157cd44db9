"""A new supply, more power or three phases."""

from bot.registry import Topic
from bot.topics.information import utility_text
from bot.topics.requests import Form, Question, offer_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.policies.subjects.information import NEW_CONNECTION
from locales import Text

topic = Topic()

_REQUEST = Form(
    "new_connection",
    [Question("connection", ("new", "more_power", "three_phases")), Question("where_and_power")],
    without_card=True,
)


@topic.answer("new_connection", label=Text("case.kind.new_connection"), needs_card=False)
async def answer_new_connection(turn: Turn) -> None:
    permitted = None
    if (account := turn.person.current_account) and account.max_kw:
        permitted = Text("answer.new_connection.permitted", card=account.card, kw=account.max_kw)
    papers = await utility_text(turn, NEW_CONNECTION, "papers") or Text("answer.staff_name_papers")
    about = lines(Text("answer.new_connection.about"), permitted)
    await offer_request(turn, _REQUEST, paragraphs(turn, about, papers))
