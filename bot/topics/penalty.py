"""PENALTY: what is owed either way, and why."""

from bot.registry import Topic
from bot.topics.connections.following import own_connections
from bot.topics.linking import invite
from bot.topics.wording import lines
from bot.turn import Turn
from core.services.connections.wording import running_penalty
from core.services.contracts.applications import applications_of
from core.services.explanations.penalties import explain_penalties
from locales import Text

topic = Topic()


async def _running_on_connections(turn: Turn) -> list[Text]:
    return [text for each in await own_connections(turn) if (text := await running_penalty(turn.tx, each))]


async def _show_applicants(turn: Turn) -> None:
    """Tells an applicant of the penalties that wait for their card."""
    owed = [
        Text("case.told.lateness_owed", title=case.title, deadline=case.deadline, rule=case.terms.penalty)
        for case in await applications_of(turn.tx, person_id=turn.person.id, only_open=False)
        if case.lateness == "owed"
    ]
    if owed := owed + await _running_on_connections(turn):
        turn.say(lines(*owed))
    else:
        invite(turn, Text("people.link_first"))


@topic.command(
    "penalty", menu=Text("penalty.menu"), help=Text("penalty.help"), order=42, without_card=_show_applicants
)
async def show_penalties(turn: Turn) -> None:
    penalties = await explain_penalties(turn.tx, account=turn.account)
    turn.say(penalties.brief if turn.sms else penalties.text, turn.button(Text("billing.menu"), "bill"))
    if running := await _running_on_connections(turn):
        turn.say(lines(*running))
