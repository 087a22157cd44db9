"""CONTACTS: the utility's phones, offices and hours."""

from bot.registry import Topic
from bot.topics.information import ask_a_person, emergency_phone, person_button, support_phone, utility_text
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn
from core.services.policies.subjects.information import HOURS, OFFICES
from locales import Text

topic = Topic()


@topic.command(
    "contacts",
    needs_card=False,
    menu=Text("answer.contacts.menu"),
    help=Text("answer.contacts.help"),
    order=59,
)
@topic.answer("contacts", label=Text("answer.contacts.menu"), needs_card=False)
async def answer_contacts(turn: Turn) -> None:
    support, emergency = support_phone(turn), emergency_phone(turn)
    offices, hours = await utility_text(turn, OFFICES, "offices"), await utility_text(turn, HOURS, "hours")
    known = {"phone": support, "offices": offices, "hours": hours}
    unset = [Text(f"answer.contacts.unset.{name}") for name, text in known.items() if not text]
    offer = ask_a_person(turn, Text("answer.contacts.unset", what=unset)) if unset else None
    phones = lines(support, emergency) if support or emergency else None
    turn.say(paragraphs(turn, phones, offices, hours, offer), person_button())
