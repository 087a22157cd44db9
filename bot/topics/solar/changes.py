"""What APP offers a card that is netted already: a new kW, the end of its status, or leaving its group."""

from decimal import Decimal

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.spelling import lexicon, skeletons_in
from bot.parsing.vocabulary import APP_ACTS
from bot.registry import Topic
from bot.topics.solar.asking import ask_for_code, button
from bot.topics.solar.parsing import parse_plants
from bot.turn import Turn, yes_or_no
from core.services.solar.applying import change_capacity, check_capacity_change
from core.services.solar.groups import Member
from core.services.solar.leaving import What, leave, plan_leaving, request_leaving
from locales import Text

topic = Topic()

_ACTS = lexicon(APP_ACTS.items())


def act_named(text: str) -> str | None:
    """Returns what APP END or APP LEAVE asks to end."""
    return next((_ACTS[form] for form in skeletons_in(text) if form in _ACTS), None)


async def offer_changes(turn: Turn, place: Member) -> None:
    written, kw = parse_plants(turn.text), place.membership.plant_kw
    if act := act_named(turn.text):
        await offer_leaving(turn, "group" if act == "group" else "status")
    elif written.clear and written.kw is not None and not written.points:
        await _offer_kw(turn, written.kw)
    else:
        acts = [
            *(["kw"] if kw else []),
            *([] if place.is_founder else ["group"]),
            *(["status"] if kw or place.is_founder else []),
        ]
        card = turn.account.card
        question = (
            Text("producer.chat.has_plant", card=card, kw=kw)
            if kw
            else Text("producer.chat.netted", card=card)
        )
        turn.ask(choose_change, question, *(Choice(Text(f"producer.choice.{act}"), act) for act in acts))


@topic.step(passing=True)
async def choose_change(turn: Turn) -> None:
    if turn.choice == "kw":
        recorded = await check_capacity_change(turn.tx, account=turn.account)
        turn.ask(take_kw, Text("producer.chat.ask_kw", kw=recorded))
    else:
        await offer_leaving(turn, "group" if turn.choice == "group" else "status")


@topic.step("number")
async def take_kw(turn: Turn) -> None:
    written = parse_plants(turn.text)
    if written.kw is None or not written.clear or written.points:
        turn.ask_again(Text("solar.chat.not_kw"))
    else:
        await _offer_kw(turn, written.kw)


async def _offer_kw(turn: Turn, kw: Decimal) -> None:
    recorded = await check_capacity_change(turn.tx, account=turn.account, installed_kw=kw)
    question = Text("producer.chat.kw_sure", card=turn.account.card, recorded=recorded, kw=kw)
    turn.ask(confirm_kw, question, yes_or_no(), data={"kw": kw})


@topic.step()
async def confirm_kw(turn: Turn) -> None:
    if turn.choice != "yes":
        turn.say(Text("holder.nothing_changed"))
        return
    kw = Decimal(turn.data["kw"])
    filed = await change_capacity(turn.tx, account=turn.account, installed_kw=kw)
    receipt = Text(
        "solar.chat.filed", number=filed.number, card=turn.account.card, kw=kw, deadline=filed.case.deadline
    )
    turn.say(receipt, button(turn, "app"))


async def offer_leaving(turn: Turn, what: What) -> None:
    leaving = await plan_leaving(turn.tx, account=turn.account, what=what)
    question = Text(f"producer.chat.sure.{what}", then=leaving.text)
    turn.ask(confirm_leaving, question, yes_or_no(), data={"what": what})


@topic.step()
async def confirm_leaving(turn: Turn) -> None:
    if turn.choice == "yes":
        await request_leaving(turn.tx, account=turn.account, what=turn.data["what"], language=turn.language)
        ask_for_code(turn, take_code, Text("producer.chat.to_confirm"), **turn.data)
    else:
        turn.say(Text("holder.nothing_changed"))


@topic.step("number")
async def take_code(turn: Turn) -> None:
    what = turn.data["what"]
    if left := await with_code(turn, lambda code: leave(turn.tx, account=turn.account, what=what, code=code)):
        turn.say(Text("producer.chat.recorded", then=left.text))
