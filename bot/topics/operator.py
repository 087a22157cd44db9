"""OPERATOR: reaching a person, by phone, by a call back or in writing."""

from bot.messages import Choice
from bot.registry import Topic
from bot.topics.information import support_phone, utility_text
from bot.topics.requests import Form, Question, first_sentence, start_request
from bot.topics.wording import lines
from bot.turn import Turn
from core.services.photos.intake import ReceivedPhoto
from core.services.policies.subjects.information import HOURS
from locales import Text

topic = Topic()

_CALL_BACK = Form(
    "call_back", [Question("call_about", optional=True, takes_questions=True)], without_card=True
)
_CALL_BACK_WITH_NO_PHONE = Form("call_back", [Question("call_number", takes_questions=True)])
_IN_WRITING = Form("inquiry", [Question("question", takes_questions=True)], without_card=True)
_MORE_IN_WRITING = Form("inquiry", [Question("more", optional=True, takes_questions=True)], without_card=True)


@topic.command(
    "operator",
    needs_card=False,
    menu=Text("answer.operator.menu"),
    help=Text("answer.operator.help"),
    order=59,
)
@topic.answer("human", label=Text("answer.operator.menu"), needs_card=False)
async def offer_a_person(turn: Turn) -> None:
    phone, hours = support_phone(turn), await utility_text(turn, HOURS, "hours")
    if turn.sms and not turn.person.accounts:
        turn.say(lines(phone, hours, Text("request.unknown_number")))
        return
    if phone or hours:
        turn.say(lines(phone, hours))
    turn.ask(
        take_way,
        Text("answer.operator.which_way"),
        [
            Choice(Text("answer.operator.call_back"), "call"),
            Choice(Text("answer.operator.in_writing"), "write"),
        ],
        data={"sentence": first_sentence(turn), "photos": turn.photos, "card_known": turn.card_named},
    )


@topic.step()
async def take_way(turn: Turn) -> None:
    turn.text, turn.card_named = turn.data["sentence"], turn.data["card_known"]
    turn.photos = tuple(map(ReceivedPhoto.restored, turn.data["photos"]))
    if turn.choice == "write":
        # A sentence that nobody understood may be the whole question.
        await start_request(turn, _MORE_IN_WRITING if turn.text else _IN_WRITING)
        return
    # A call is to the person, so the card in hand will do.
    turn.card_named = turn.person.current_account is not None
    has_phone = all(account.phone for account in turn.person.accounts)
    await start_request(turn, _CALL_BACK if has_phone else _CALL_BACK_WITH_NO_PHONE)
