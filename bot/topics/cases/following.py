"""STATUS, and what a customer can do with a case that they have filed."""

from bot.messages import Choice
from bot.parsing.spelling import Words
from bot.registry import Topic
from bot.topics.cases.adding import add_words, offer_review
from bot.topics.cases.disputes import ask_to_end, offer_to_end
from bot.topics.cases.finding import (
    CASES_OFFERED,
    case_label,
    has_no_cases_to_follow,
    left_for_a_command,
    meant_case,
    named_case,
    own_case,
    own_cases,
)
from bot.topics.cases.showing import actions, can_send_file, case_button, case_in_full, headlines
from bot.topics.connections.following import ask_to_give_up, own_connections, show_connection
from bot.topics.disconnection import tell_stage
from bot.topics.linking import invite
from bot.topics.moving_in.replying import reply_to_application
from bot.topics.supplier import ask_to_withdraw, switch_under_way
from bot.turn import Turn, command_button, in_pairs, yes_or_no
from core.services.billing.collection.standing import standing_of
from core.services.cases.customer_acts import ask_for_supervisor, withdraw_case
from core.services.cases.records import Case, require_open
from core.services.connections.endings import UNDER_WAY
from core.services.connections.records import find_connection
from core.services.conversations.reviews import open_review_of
from locales import Text

topic = Topic()

_CLOSED_SHOWN = 3


@topic.command(
    "status",
    needs_card=False,
    menu=Text("case.chat.status.menu"),
    help=Text("case.chat.status.help"),
    order=35,
)
async def show_status(turn: Turn) -> None:
    if await has_no_cases_to_follow(turn):
        invite(turn, Text("people.link_first"))
        return
    if case := await named_case(turn):
        await _show_case(turn, case)
        return
    if account := turn.person.current_account:
        standing = await standing_of(turn.tx, account_id=account.id)
        if standing and standing.record.is_open:
            await tell_stage(turn, standing)
        if (switch := await switch_under_way(turn)) and switch.stage == "confirmed":  # Its case is closed.
            turn.say(switch.text)
    still_open = await own_cases(turn, only_open=True) + [each.case for each in await own_connections(turn)]
    cases = still_open[:CASES_OFFERED]
    if not still_open or not turn.sms:
        latest = await own_cases(turn, only_open=False, limit=_CLOSED_SHOWN)
        cases += [case for case in latest if not (case.is_open or case.merged_into or case in cases)]
    if not cases:
        turn.say(Text("case.chat.none"), command_button(Text("case.chat.claim.menu"), "claim"))
    elif len(cases) == 1:
        await _show_case(turn, cases[0])
    else:
        lines = await headlines(turn, cases)
        if len(still_open) > CASES_OFFERED:
            lines.append(Text("case.chat.more"))
        turn.say(
            Text("case.chat.list", cases=lines, number=cases[0].number),
            *(case_button(case, case_label(case), "status") for case in cases),
        )


async def _show_case(turn: Turn, case: Case) -> None:
    if connection := await find_connection(turn.tx, case):
        await show_connection(turn, connection)
        return
    text, offered = await case_in_full(turn, case), actions(turn, case)
    if turn.sms and offered:
        turn.ask(leave_case, text, *offered, Choice(Text("case.button.nothing"), "no"))
    else:
        turn.say(text, *in_pairs(offered))


@topic.step(passing=True)
async def leave_case(turn: Turn) -> None:
    """Says that the case is left as it is. Every other choice is a command."""
    turn.say(Text("case.chat.left"))


@topic.command(
    "reply",
    needs_card=False,
    free_text=True,
    help=Text("case.chat.reply.help"),
    order=65,
    words=Words(exact="reply պատասխան պատասխանել ответ ответить"),
)
async def start_message(turn: Turn) -> None:
    if not (case := await meant_case(turn, "reply")):
        return
    if case.card_id is None and case.kind == "move_in":
        await reply_to_application(turn, case)
    elif turn.text or turn.photos or turn.has_files:
        await add_words(turn, case)
    else:
        turn.ask(take_message, Text("case.chat.write", title=case.title), data={"number": case.number})


@topic.step("free_text", photos=True, takes_questions=True)
async def take_message(turn: Turn) -> None:
    if await left_for_a_command(turn):
        return
    await add_words(turn, await own_case(turn, turn.data["number"]))


@topic.command(
    "withdraw", needs_card=False, order=66, words=Words(exact="withdraw հետկանչ հետկանչել отозвать отзыв")
)
async def start_withdrawing(turn: Turn) -> None:
    nothing_open = not turn.text and not await own_cases(turn, only_open=True, limit=1)
    if nothing_open and (switch := await switch_under_way(turn)):
        ask_to_withdraw(turn, switch)
        return
    if nothing_open and await offer_to_end(turn, accepting=False):
        return
    for each in await own_connections(turn):
        if each.stage in UNDER_WAY and (nothing_open or each.case.number in turn.text):
            await ask_to_give_up(turn, each)
            return
    if (case := await meant_case(turn, "withdraw")) and case.still_disputed:
        ask_to_end(turn, case, accepting=False)
    elif case:
        require_open(case)
        question = Text("case.chat.withdraw_sure", number=case.number)
        turn.ask(confirm_withdrawing, question, yes_or_no(), data={"number": case.number})


@topic.step()
async def confirm_withdrawing(turn: Turn) -> None:
    case = await own_case(turn, turn.data["number"])
    if not case.is_open:
        await _show_case(turn, case)
    elif turn.choice == "yes":
        await withdraw_case(turn.tx, case=case)
        turn.say(Text("case.told.withdrawn", title=case.title))
    else:
        turn.say(Text("case.chat.kept", title=case.title))


@topic.command(
    "supervisor",
    needs_card=False,
    free_text=True,
    order=67,
    words=Words("supervisor manager", "ղեկավար", "руководител начальник"),
)
async def call_supervisor(turn: Turn) -> None:
    if not (case := await meant_case(turn, "supervisor")):
        return
    if not case.is_open:
        case = await open_review_of(turn.tx, case) or case
    case = await ask_for_supervisor(turn.tx, case=case, reason=turn.text)
    if case.is_open:
        turn.say(
            Text("case.told.escalated", title=case.title), case_button(case, Text("case.button.add"), "reply")
        )
    else:
        await offer_review(turn, case)


@topic.command("casefile", needs_card=False, order=68, words=Words(exact="casefile գործ գործը досье"))
async def send_case_file(turn: Turn) -> None:
    if not (case := await meant_case(turn, "casefile", only_open=False)):
        return
    if can_send_file(turn):
        turn.say(Text("case.chat.file", number=case.number), attachment=case.attachment)
    else:
        turn.say(Text("case.chat.no_file_by_sms", number=case.number))
