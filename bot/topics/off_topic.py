"""A message about something other than electricity."""

from bot.registry import Topic
from bot.topics.information import person_button
from bot.turn import Turn, command_button
from locales import Text

topic = Topic()


@topic.answer("other", label=Text("answer.other.label"), needs_card=False)
async def answer_off_topic(turn: Turn) -> None:
    text = Text("answer.other.only_electricity", utility=turn.tx.settings.utility_name)
    turn.say(text, [command_button(Text("chat.help.menu"), "help"), person_button()])
