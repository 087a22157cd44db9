"""PENALTY: what is owed either way, and why."""

from bot.registry import Topic
from bot.turn import Turn
from core.services.explanations.penalties import explain_penalties
from locales import Text

topic = Topic()


@topic.command("penalty", menu=Text("penalty.menu"), help=Text("penalty.help"), order=42)
async def show_penalties(turn: Turn) -> None:
    penalties = await explain_penalties(turn.tx, account=turn.account)
    turn.say(penalties.brief if turn.sms else penalties.text, turn.button(Text("billing.menu"), "bill"))
