"""GROUP: seeing what is netted with a card, adding and removing points and members, and ending a group."""

from bot.codes import with_code
from bot.parsing.spelling import Words, lexicon, skeleton, tokens
from bot.parsing.vocabulary import APP_ACTS
from bot.registry import Topic
from bot.topics.cards import run_command
from bot.topics.solar.applying import show_application
from bot.topics.solar.asking import ask_for_code, button, with_own_marked
from bot.topics.solar.changes import offer_leaving
from bot.topics.solar.parsing import parse_plants
from bot.topics.wording import lines, paragraphs
from bot.turn import Turn, yes_or_no
from core.refusals import NotFound
from core.rules.eligibility import takes_effect
from core.rules.months import Month
from core.services.solar.applying import change_points
from core.services.solar.consents import list_invitations
from core.services.solar.groups import (
    Member,
    end_group,
    others_with,
    place_of,
    plan_ending,
    request_ending,
    same_holder,
)
from core.services.solar.records import live_application
from core.storage.accounts import account_by_id
from locales import Text

topic = Topic()

_ACTS = lexicon(
    {
        "add": Words(exact="add invite ավելացնել հրավիրել добавить пригласить"),
        "remove": Words(exact="remove drop հանել հեռացնել убрать удалить"),
        "end": Words(exact="end dissolve լուծարել դադարեցնել распустить"),
        "leave": APP_ACTS["group"],
        "join": Words(exact="join միանալ вступить"),
    }.items()
)


@topic.command("group", free_text=True, help=Text("solar.chat.group.help"), order=61)
async def start(turn: Turn) -> None:
    first = next(iter(tokens(turn.text)), None)
    act = _ACTS.get(skeleton(first[0])) if first else None
    rest = turn.text[first.end() :] if first else ""
    if act == "join":
        await run_command(turn, "join", rest)
    elif act == "leave":
        await offer_leaving(turn, "group")
    elif act == "end":
        ending = await plan_ending(turn.tx, account=turn.account)
        question = Text(
            "solar.chat.end_sure", day=ending.day, month=ending.apart_from, count=len(ending.leaving)
        )
        turn.ask(confirm_ending, question, yes_or_no())
    elif act is None:
        await _show(turn)
    elif not await _change(turn, act, rest):
        turn.ask(take_cards, Text(f"solar.chat.ask_to_{act}"), data={"act": act})


@topic.step("free_text")
async def take_cards(turn: Turn) -> None:
    if not await _change(turn, turn.data["act"], turn.text):
        turn.ask_again(Text("solar.chat.not_cards"))


async def _change(turn: Turn, act: str, text: str) -> bool:
    written = parse_plants(text)
    if not written.points or not written.clear or written.kw is not None:
        return False
    if act == "add":
        application = await change_points(
            turn.tx, account=turn.account, add=with_own_marked(turn, written.points)
        )
    else:
        application = await change_points(
            turn.tx, account=turn.account, remove=[each.card for each in written.points]
        )
    await show_application(turn, application, Text("solar.chat.noted"))
    return True


async def _show(turn: Turn) -> None:
    tx, account, month = turn.tx, turn.account, Month.of(turn.tx.today)
    place = await place_of(tx, account_id=account.id, month=month)
    if live := await live_application(tx, account_id=account.id):
        await show_application(turn, live)
    elif place is None and await list_invitations(tx, accounts=[account]):
        await run_command(turn, "join")
    elif place is None:
        raise NotFound(Text("solar.not_a_producer", card=account.card))
    elif not place.is_founder:
        founder = await account_by_id(tx, place.membership.founder_id)
        text = Text(
            "solar.chat.member", card=account.card, founder=founder.name, month=place.membership.since
        )
        until = place.membership.until
        turn.say(
            lines(
                text,
                Text("solar.chat.member_until", month=until) if until else Text("producer.chat.may_leave"),
            ),
            [button(turn, "surplus"), *([] if until else [button(turn, "group leave")])],
        )
    else:
        others = await others_with(tx, founder_id=account.id, month=month)
        listed = lines(
            Text("solar.chat.netted_with", card=account.card), *(_line(each, month) for each in others)
        )
        staying = [
            each
            for each in others
            if not each.membership.until or each.membership.until > takes_effect(tx.today)
        ]
        acts = ["group add", *(["group remove"] if staying else [])]
        acts += ["group end"] if any(not same_holder(each.account, account) for each in staying) else []
        text = listed if others else Text("solar.chat.netted_alone", card=account.card)
        turn.say(paragraphs(turn, text, Text("solar.chat.group_hint")), *(button(turn, act) for act in acts))


def _line(member: Member, month: Month) -> Text:
    membership, line = (
        member.membership,
        Text("solar.chat.member_line", card=member.account.card, name=member.account.name),
    )
    if membership.until:
        return Text("solar.chat.member_leaves", line=line, month=membership.until)
    return (
        Text("solar.chat.member_joins", line=line, month=membership.since)
        if membership.since > month
        else line
    )


@topic.step()
async def confirm_ending(turn: Turn) -> None:
    if turn.choice == "yes":
        await request_ending(turn.tx, account=turn.account, language=turn.language)
        ask_for_code(turn, take_code, Text("solar.chat.to_end"))
    else:
        turn.say(Text("solar.chat.group_stays"))


@topic.step("number")
async def take_code(turn: Turn) -> None:
    if ending := await with_code(turn, lambda code: end_group(turn.tx, account=turn.account, code=code)):
        turn.say(ending.text)
