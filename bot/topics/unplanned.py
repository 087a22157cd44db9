"""Messages that are no command: the common ones get an answer, and a sentence can go to staff."""

from bot.parsing.commands import answer_in
from bot.parsing.concerns import concern_in
from bot.parsing.spelling import tokens
from bot.registry import Topic
from bot.topics.cards import run_command
from bot.topics.menu import offer_menu
from bot.turn import Turn, command_button, yes_or_no
from core.services.billing.ledger.balances import owed_on
from core.services.explanations.owed import describe_owed
from locales import Text

topic = Topic()

_WORDS_IN_A_SENTENCE = 3
_NODS = ("👍", "🙏", "👌", "🙂", "❤")


async def answer_unplanned(turn: Turn, text: str) -> bool:
    """Answers a card holder's message that names no command. Returns False if nothing can be made of it."""
    match concern_in(text):
        case "outage":
            turn.say(Text("chat.outage"))
        case "paying":
            await _explain_paying(turn)
        case "amount":
            await run_command(turn, "bill")
        case "person":
            await run_command(turn, "ask")
        case "thanks":
            await run_command(turn, "thanks")
        case None if text and not text.strip("?՞ "):
            await run_command(turn, "help")
        case None if _is_a_nod(turn, text):
            if not turn.sms:
                offer_menu(turn, Text("chat.what_next"))
        case None if sum(not word[0].isdigit() for word in tokens(text)) >= _WORDS_IN_A_SENTENCE:
            turn.ask(pass_to_staff, Text("chat.pass_to_staff"), yes_or_no(), data={"text": text})
        case _:
            return False
    return True


@topic.step()
async def pass_to_staff(turn: Turn) -> None:
    if turn.choice == "yes":
        await run_command(turn, "ask", turn.data["text"])
    else:
        await run_command(turn, "menu")


async def _explain_paying(turn: Turn) -> None:
    balance_lines = []
    if account := turn.person.current_account:
        owed = describe_owed(await owed_on(turn.tx, account_id=account.id))
        balance_lines = [Text("billing.card_balance", card=account.card, standing=owed)]
    turn.say(
        Text("common.lines", lines=[*balance_lines, Text("chat.paying")]),
        [
            command_button(Text("billing.history.menu"), "history"),
            command_button(Text("billing.button.claim"), "claim"),
        ],
    )


def _is_a_nod(turn: Turn, text: str) -> bool:
    """Tells whether a message only acknowledges the last one.

    After a lapsed question, "ok" is a late answer instead.
    """
    return not turn.person.dialog and (answer_in(text) == "yes" or text.startswith(_NODS))
