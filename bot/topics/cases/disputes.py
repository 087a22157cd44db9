"""ACCEPT: ending the dispute over a recalculation once the objection has been turned down."""

from bot.messages import Choice
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cases.finding import CASES_OFFERED, case_label, named_case, own_case
from bot.topics.linking import invite
from bot.turn import Turn, yes_or_no
from core.refusals import Conflict
from core.services.cases.disputes import accept_answer, dispute_ended, withdraw_dispute
from core.services.cases.records import Case, list_cases
from locales import Text

topic = Topic()


@topic.command("accept", needs_card=False, order=66, words=Words(exact="accept ընդունել принять"))
async def start_accepting(turn: Turn) -> None:
    if not turn.person.accounts:
        invite(turn, Text("people.link_first"))
    elif case := await named_case(turn):
        ask_to_end(turn, case, accepting=True)
    elif not await offer_to_end(turn, accepting=True):
        turn.say(Text("case.chat.nothing_to_accept"))


async def offer_to_end(turn: Turn, *, accepting: bool) -> bool:
    """Asks about the sender's standing dispute, or which of several. Returns False if there is none."""
    own = [account.id for account in turn.person.accounts]
    cases = [each for each in await list_cases(turn.tx, account_ids=own, limit=None) if each.still_disputed]
    if len(cases) == 1:
        ask_to_end(turn, cases[0], accepting=accepting)
    elif cases:
        choices = [Choice(case_label(case), case.number) for case in cases[:CASES_OFFERED]]
        turn.ask(choose_dispute, Text("case.chat.which_case"), *choices, data={"accepting": accepting})
    return bool(cases)


def ask_to_end(turn: Turn, case: Case, *, accepting: bool) -> None:
    if not case.still_disputed:
        raise Conflict(Text("case.not_disputed", number=case.number))
    question = Text("case.chat.accept_sure" if accepting else "case.chat.give_up_sure", number=case.number)
    turn.ask(confirm_ending, question, yes_or_no(), data={"number": case.number, "accepting": accepting})


@topic.step()
async def choose_dispute(turn: Turn) -> None:
    ask_to_end(turn, await own_case(turn, turn.choice or ""), accepting=turn.data["accepting"])


@topic.step()
async def confirm_ending(turn: Turn) -> None:
    case = await own_case(turn, turn.data["number"])
    if case.still_disputed and turn.choice != "yes":
        turn.say(Text("case.chat.dispute_stands", number=case.number))
        return
    if case.still_disputed:
        await (accept_answer if turn.data["accepting"] else withdraw_dispute)(turn.tx, case=case)
    turn.say(dispute_ended(case))
