"""A new supply, more power or three phases."""

from bot.registry import Topic
from bot.topics.cases.showing import headlines
from bot.topics.connections.applying import offer_to_apply
from bot.topics.connections.following import own_connections, standing_text
from bot.topics.information import utility_text
from bot.topics.requests import Form, Question, first_sentence, offer_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.connections.applying import open_applications
from core.services.policies.subjects.information import NEW_CONNECTION
from locales import Text

topic = Topic()

_REQUEST = Form(
    "new_connection",
    [Question("connection", ("new", "more_power", "three_phases")), Question("where_and_power")],
)


@topic.answer("new_connection", label=Text("case.kind.new_connection"), needs_card=False)
async def answer_new_connection(turn: Turn) -> None:
    permitted = None
    if (account := turn.person.current_account) and account.max_kw:
        permitted = Text("answer.new_connection.permitted", card=account.card, kw=account.max_kw)
    papers = await utility_text(turn, NEW_CONNECTION, "papers") or Text("answer.staff_name_papers")
    about = lines(Text("answer.new_connection.about"), permitted)
    waiting = await open_applications(turn.tx, person_id=turn.person.id)
    so_far = [await standing_text(turn, each) for each in await own_connections(turn)]
    so_far += await headlines(turn, waiting)
    answer = (
        paragraphs(turn, *so_far, Text("connection.chat.or_another"))
        if so_far
        else paragraphs(turn, about, papers)
    )
    if turn.person.accounts:
        await offer_request(turn, _REQUEST, answer)
    else:
        await offer_to_apply(turn, first_sentence(turn), answer)
