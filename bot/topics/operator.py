"""OPERATOR and CALLBACK: reaching a person in a live conversation, by a call back or in writing."""

from bot.messages import ARMENIAN_NUMBERS, Choice
from bot.parsing.spelling import Words, skeletons_in
from bot.registry import Topic
from bot.topics.information import support_phone, utility_text
from bot.topics.requests import Form, Question, first_sentence, start_request
from bot.topics.wording import lines
from bot.turn import Turn, command_button
from core.services.conversations.availability import availability
from core.services.conversations.customer_acts import ask_for_a_person
from core.services.conversations.records import Conversation
from core.services.messaging.learning import leave_message, record_hand_over
from core.services.photos.intake import ReceivedPhoto
from core.services.policies.subjects.conversations import WAIT_MINUTES
from core.services.policies.subjects.information import HOURS
from core.services.policies.values import policy_value
from locales import Text

topic = Topic()

_CALL_BACK = Form(
    "call_back", [Question("call_about", optional=True, takes_questions=True)], without_card=True
)
_CALL_BACK_WITH_NO_PHONE = Form("call_back", [Question("call_number", takes_questions=True)])
_IN_WRITING = Form("inquiry", [Question("question", takes_questions=True)], without_card=True)
_MORE_IN_WRITING = Form("inquiry", [Question("more", optional=True, takes_questions=True)], without_card=True)
_CALL_ME = set(
    Words(
        exact="call ring callback զանգեք զանգահարեք զանգիր զանգի հետզանգ позвоните перезвоните наберите"
    ).skeletons()
)


@topic.command(
    "operator",
    needs_card=False,
    menu=Text("answer.operator.menu"),
    help=Text("answer.operator.help"),
    order=59,
)
@topic.answer("human", label=Text("answer.operator.menu"), needs_card=False)
async def offer_a_person(turn: Turn) -> None:
    wants_a_call = bool(turn.person.accounts and _CALL_ME.intersection(skeletons_in(turn.text)))
    # An unknown number abroad is sent nothing.
    can_be_answered = not turn.sms or turn.person.accounts or turn.person.address.startswith(ARMENIAN_NUMBERS)
    if can_be_answered and not wants_a_call and await _join_the_queue(turn):
        return
    why = None if wants_a_call else await _why_not_now(turn)
    phone, hours = support_phone(turn), await utility_text(turn, HOURS, "hours")
    if turn.sms and not turn.person.accounts:
        turn.say(lines(why, phone, hours, Text("live.told.send_callback")))
        return
    if phone or hours:
        turn.say(lines(phone, hours))
    _offer_other_ways(turn, why)


@topic.command("callback", needs_card=False, order=69, words=Words(exact="callback հետզանգ перезвон"))
async def ask_for_a_call(turn: Turn) -> None:
    turn.leaves_conversation = True
    if turn.sms and not turn.person.accounts:  # They get too few answers for a form.
        about = Text("case.kind.call_back")
        await leave_message(
            turn.tx,
            person_id=turn.person.id,
            language=turn.language,
            about=about,
            sentence=turn.text or about.render(turn.language),
            details="",
        )
        turn.say(Text("request.message_left"))
        return
    # A call is to the person, so the card in hand will do.
    turn.card_named = turn.person.current_account is not None
    has_phone = all(account.phone for account in turn.person.accounts)
    await start_request(turn, _CALL_BACK if has_phone else _CALL_BACK_WITH_NO_PHONE)


@topic.step()
async def take_way(turn: Turn) -> None:
    turn.text, turn.card_named = turn.data["sentence"], turn.data["card_known"]
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    if turn.choice == "write":
        # A sentence that nobody understood may be the whole question.
        await start_request(turn, _MORE_IN_WRITING if turn.text else _IN_WRITING)
    else:
        await ask_for_a_call(turn)


def leave_conversation(turn: Turn, conversation: Conversation) -> None:
    turn.leaves_conversation = True
    if conversation.state == "waiting":
        turn.say(Text("live.told.left_the_queue"), command_button(Text("live.button.callback"), "callback"))
    else:
        turn.say(Text("live.told.left"), command_button(Text("live.button.menu"), "menu"))


async def _join_the_queue(turn: Turn) -> bool:
    if not (conversation := await ask_for_a_person(turn.tx, person=turn.person)):
        return False
    # A question left open would take the words that are meant for staff.
    turn.conversation, turn.suspended = conversation, None
    if sentence := first_sentence(turn):
        await record_hand_over(turn.tx, person_id=turn.person.id, text=sentence)
    turn.say(
        Text("live.told.waiting", count=await policy_value(turn.tx, WAIT_MINUTES)),
        command_button(Text("live.button.callback"), "callback"),
        command_button(Text("live.button.cancel"), "cancel"),
    )
    return True


async def _why_not_now(turn: Turn) -> Text | None:
    now = await availability(turn.tx)
    if not now.enabled:
        return None
    if now.next_day:
        return Text("live.told.closed", day=now.next_day, opens=now.opens, closes=now.closes)
    return Text("live.told.nobody_free")


def _offer_other_ways(turn: Turn, why: Text | None) -> None:
    turn.ask(
        take_way,
        Text("answer.operator.which_way"),
        [
            Choice(Text("answer.operator.call_back"), "call"),
            Choice(Text("answer.operator.in_writing"), "write"),
        ],
        data={"sentence": first_sentence(turn), "photos": turn.photos, "card_known": turn.card_named},
        why=why,
    )
