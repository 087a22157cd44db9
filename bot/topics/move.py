"""MOVE: ending a contract, beginning one, or putting it in another name."""

from collections.abc import Sequence

from bot.messages import Choice
from bot.parsing.days import take_day
from bot.registry import Topic
from bot.topics.cards import CARDS_OFFERED, ask_which_card
from bot.topics.information import utility_text
from bot.topics.move_out import ask_leaving_day, start_moving_out, take_leaving_day
from bot.topics.moving_in.applying import start_applying
from bot.topics.requests import Form, Question, offer_request, start_request
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, command_button
from core.services.policies.subjects.information import MOVE
from core.storage.accounts import Account
from locales import Text

topic = Topic()

_OTHER_CHANGES = ("in", "other_name")
# For someone with no card.
_REQUEST = Form(
    "move", [Question("move", ("out", "in", "other_name")), Question("hand_over")], without_card=True
)


@topic.command("move", needs_card=False, help=Text("answer.move.help"), order=57)
@topic.answer("move", label=Text("case.kind.move"), needs_card=False)
async def answer_move(turn: Turn) -> None:
    papers = await utility_text(turn, MOVE, "papers") or Text("answer.staff_name_papers")
    about = paragraphs(turn, Text("answer.move.about"), papers)
    running = [own for own in turn.person.accounts if not own.closed_on]
    ended = [turn.account] if turn.card_named and turn.person.accounts else turn.person.accounts
    if ended and all(own.closed_on for own in ended):
        _say_ended(turn, ended)
        return
    if not running:
        if not turn.sms:
            turn.say(about, command_button(Text("movein.button.apply"), "movein"))
        await offer_request(turn, _REQUEST, Text("movein.by_sms" if turn.sms else "movein.other_changes"))
        return
    if len(running) == 1 and not turn.card_named:
        turn.switch_to(running[0])
    if not turn.card_named:
        ask_which_card(turn, "move", is_answer=turn.guessing)
    elif not turn.guessing and take_day(turn.text, today=turn.tx.today)[0]:
        await start_moving_out(turn)
    else:
        if turn.guessing:
            turn.say(about)
        others = [Choice(Text(f"request.choice.move.{each}"), each) for each in _OTHER_CHANGES]
        await ask_leaving_day(turn, take_change, *others)


def _say_ended(turn: Turn, closed: Sequence[Account]) -> None:
    ended = [Text("move.card_closed", card=own.card, day=own.closed_on) for own in closed[:CARDS_OFFERED]]
    if turn.sms:
        turn.say(lines(*ended, Text("movein.by_sms")))
    else:
        apply = command_button(Text("movein.button.apply"), "movein")
        turn.say(lines(*ended, Text("movein.elsewhere")), apply)


@topic.step("words", photos=True)
async def take_change(turn: Turn) -> None:
    """Takes the day of moving out, or the choice of another change."""
    if turn.choice not in _OTHER_CHANGES:
        await take_leaving_day(turn)
        return
    if turn.choice == "in":
        await start_applying(turn)
        return
    turn.text = Text("request.noted.move", answer=Text(f"request.choice.move.{turn.choice}")).render(
        turn.language
    )
    turn.card_named = True
    await start_request(turn, Form("move", [Question("hand_over")]), await utility_text(turn, MOVE, "papers"))
