"""OUTAGE: why the power is off and when it returns, the cuts that are planned, and reporting it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from bot.messages import ARMENIAN_NUMBERS, Choice
from bot.parsing import cues
from bot.parsing.commands import answer_in
from bot.parsing.outage_cues import STILL, neighbours_in, says_power_is_back, still_out_in
from bot.parsing.spelling import Words, skeletons_in
from bot.registry import Topic, command_finder
from bot.topics.cards import CARDS_OFFERED, ask_which_card
from bot.topics.disconnection import tell_stage
from bot.topics.information import emergency_phone, utility_text
from bot.topics.wording import lines
from bot.turn import Turn, yes_or_no
from core.services.billing.collection.standing import standing_of
from core.services.outages.areas import area_in_address
from core.services.outages.records import outages_affecting
from core.services.outages.reports import (
    STILL_OUT_WITHIN,
    Reporter,
    last_report,
    ongoing_outage,
    report_no_power,
    withdraw_report,
)
from core.services.outages.wording import about, describe
from core.services.policies.subjects.information import PLANNED_OUTAGES
from core.storage.accounts import Account
from core.storage.allowances import Allowance
from locales import Text

topic = Topic()

# A report must not fail for want of a stranger's ordinary SMS replies, which a storm would use up.
_SMS_TO_A_STRANGER = Allowance("outage_replies", 4, timedelta(days=1))
_SMS_TO_ALL_STRANGERS = Allowance("outage_all_replies", 5000, timedelta(days=1))
_OF_PLANS = set(
    Words(
        "planned scheduled schedule upcoming tomorrow",
        "պլանային պլանավորված նախատեսված վաղը վաղվա",
        "",
        "плановое плановые плановых завтра",
    ).skeletons()
)
_PLANNED_SHOWN, _PLANNED_SHOWN_BY_SMS = 5, 2


@topic.command(
    "outage",
    needs_card=False,
    free_text=True,
    menu=Text("outage.chat.menu"),
    help=Text("outage.chat.help"),
    order=27,
)
@topic.answer("outage", label=Text("outage.chat.menu"), needs_card=False)
async def answer_outage(turn: Turn) -> None:
    own, words = turn.person.accounts, set(skeletons_in(turn.text))
    if named := next((account for account in own if account.card in turn.text.split()), None):
        turn.switch_to(named)
    # "Is it still off?" asks, and reports nothing.
    still = bool(words & STILL) and not cues.is_question(turn.text)
    supplied = [account for account in own if not account.closed_on]
    if len(supplied) == 1 and not turn.card_named:
        turn.switch_to(supplied[0])
    if says_power_is_back(turn.text):
        await _take_good_news(turn, supplied)
    elif not supplied or (turn.card_named and turn.account.closed_on):
        # What happens at the old home is the newcomer's business.
        if left := turn.person.current_account:
            turn.say(Text("move.card_closed", card=left.card, day=left.closed_on))
        await _answer_a_stranger(turn, still=still, of_plans=bool(words & _OF_PLANS))
        await _count_apart(turn)
    elif not turn.card_named and not (still and await _switch_to_the_restored(turn, supplied)):
        ask_which_card(turn, "outage", is_answer=turn.guessing)
    else:
        await _answer_for_the_card(turn, still=still, of_plans=bool(words & _OF_PLANS))


async def _answer_for_the_card(turn: Turn, *, still: bool, of_plans: bool) -> None:
    tx, account = turn.tx, turn.account
    standing = await standing_of(tx, account_id=account.id)
    # Whatever the network is doing, this card's power stays off until it is reconnected.
    if standing and standing.record.power_is_off and not of_plans:
        await tell_stage(turn, standing, _whom_to_call(turn))
        return
    planned = await _planned(turn, account, account.area)
    if await ongoing_outage(tx, account=account, area=account.area):
        await _report(turn, account, only_asked=True)
        return
    if of_plans:
        none = None if planned else Text("outage.chat.none_planned")
        turn.say(about(lines(planned, none, await _more_plans(turn)), cards=account.card))
        return
    earlier = await last_report(tx, _reporter(turn), account=account)
    ended = await outages_affecting(
        tx, account=account, area=account.area, ended_since=tx.now - STILL_OUT_WITHIN
    )
    if earlier and earlier.state == "open":
        turn.say(about(lines(Text("outage.chat.have_it"), planned, _whom_to_call(turn)), cards=account.card))
    elif still and (earlier or ended):
        await _report(turn, account)
    elif ended:
        restored = describe(max(ended, key=lambda each: each.ended_at or tx.now))
        why = about(lines(restored, planned, _call_and_then(turn)), cards=account.card)
        turn.ask(take_still_out, Text("outage.chat.still_out"), yes_or_no(), why=why)
    else:
        known = lines(Text("outage.chat.none_known"), planned, await _more_plans(turn), _call_and_then(turn))
        choices = [Choice(Text(f"outage.chat.neighbours.{each}"), each) for each in ("out", "on", "unknown")]
        turn.ask(
            take_neighbours,
            Text("outage.chat.ask_neighbours"),
            *choices,
            why=about(known, cards=account.card),
        )


@topic.step(choice_in=still_out_in)
async def take_still_out(turn: Turn) -> None:
    if turn.choice == "yes":
        await _report(turn, turn.account)
    else:
        turn.say(Text("outage.chat.not_reported"))


@topic.step(choice_in=neighbours_in)
async def take_neighbours(turn: Turn) -> None:
    if turn.choice == "out":
        await _report(turn, turn.account, neighbours_out=True)
    else:
        data = {"neighbours_out": False if turn.choice == "on" else None}
        turn.ask(take_breaker, Text("outage.chat.ask_breaker"), yes_or_no(), data=data)


@topic.step(choice_in=still_out_in)
async def take_breaker(turn: Turn) -> None:
    if turn.choice == "yes":
        await _report(turn, turn.account, neighbours_out=turn.data["neighbours_out"], breaker_checked=True)
    else:
        turn.say(Text("outage.chat.not_reported"))


async def _answer_a_stranger(turn: Turn, *, still: bool, of_plans: bool) -> None:
    earlier = await last_report(turn.tx, _reporter(turn), account=None)
    area = await area_in_address(turn.tx, turn.text)
    is_address = (area or any(map(str.isdigit, turn.text))) and not cues.is_question(turn.text)
    if of_plans and area:
        await _tell_plans(turn, area)
    elif of_plans:
        turn.ask(take_address, Text("outage.chat.ask_area"), data={"of_plans": True})
    elif is_address and not turn.guessing:
        await _report(turn, None, place=turn.text)
    elif earlier and not is_address and (still or earlier.state != "closed"):
        await _report(turn, None, place=earlier.place)
    elif area and await ongoing_outage(turn.tx, account=None, area=area):
        await _report(turn, None, place=turn.text, only_asked=True)
    elif area and is_address:
        question, data = about(Text("outage.chat.at_location"), cards=None, area=area), {"place": turn.text}
        turn.ask(take_location, question, yes_or_no(), data=data, why=_call_and_then(turn))
    else:
        turn.ask(take_address, Text("outage.chat.ask_address"), why=_call_and_then(turn))


@topic.step("free_text", takes_questions=True, locations=True)
async def take_address(turn: Turn) -> None:
    text = turn.text
    says_where = command_finder().has_prose(text) or "," in text
    if answer_in(text) == "no":
        turn.say(Text("outage.chat.not_reported"))
    elif not says_where or cues.is_question(text):
        turn.ask_again()
    elif turn.data.get("of_plans"):
        await _tell_plans(turn, await area_in_address(turn.tx, text))
    else:
        await _report(turn, None, place=text)
    await _count_apart(turn)


def offer_to_report(turn: Turn, location: str) -> None:
    """Answers a location that nobody asked for."""
    turn.ask(take_location, Text("outage.chat.at_location"), yes_or_no(), data={"place": location})


@topic.step(passing=True)
async def take_location(turn: Turn) -> None:
    if turn.choice == "yes":
        await _report(turn, None, place=turn.data["place"])
    else:
        turn.say(Text("outage.chat.not_reported"))
    await _count_apart(turn)


async def _take_good_news(turn: Turn, supplied: Sequence[Account]) -> None:
    """Answers "the power is back", and offers to take their latest open report off the board."""
    reports = [
        await last_report(turn.tx, _reporter(turn), account=each)
        for each in (*supplied[:CARDS_OFFERED], None)
    ]
    # A stranger abroad has no address of their own to tell their report by.
    if waiting := [each for each in reports if each and each.state == "open" and each.address]:
        report = max(waiting, key=lambda each: each.reported_at)
        question = about(Text("outage.chat.ask_withdraw"), cards=report.card, area=report.area)
        turn.ask(take_withdrawal, question, yes_or_no(), data={"report_id": report.id})
    else:
        turn.say(Text("outage.chat.glad"))
    await _count_apart(turn)


@topic.step()
async def take_withdrawal(turn: Turn) -> None:
    if turn.choice == "yes":
        await withdraw_report(turn.tx, _reporter(turn), report_id=turn.data["report_id"])
    turn.say(Text("outage.chat.withdrawn" if turn.choice == "yes" else "outage.chat.have_it"))
    await _count_apart(turn)


async def _report(
    turn: Turn,
    account: Account | None,
    *,
    place: str = "",
    neighbours_out: bool | None = None,
    breaker_checked: bool = False,
    only_asked: bool = False,
) -> None:
    """Records that there is no power, and says what is known or that the dispatchers have it."""
    earlier = await last_report(turn.tx, _reporter(turn), account=account, place=" ".join(place.split()))
    report, outage = await report_no_power(
        turn.tx,
        _reporter(turn),
        account=account,
        place=place,
        neighbours_out=neighbours_out,
        breaker_checked=breaker_checked,
        only_asked=only_asked,
    )
    if outage:
        news = lines(describe(outage), Text("outage.chat.will_tell"))
    else:
        # A first report soon after a restoration counts as reopened too, for the dispatchers.
        again = report.times_reopened and earlier and not earlier.only_asked
        news = Text("outage.chat.reopened" if again else "outage.chat.reported")
    planned = await _planned(turn, account, report.area) if outage or not account else None
    turn.say(about(lines(news, planned, _whom_to_call(turn)), cards=report.card, area=report.area))


async def _tell_plans(turn: Turn, area: str | None) -> None:
    ongoing = await ongoing_outage(turn.tx, account=None, area=area)
    none = Text("outage.chat.none_planned" if area else "outage.chat.no_area")
    news = lines(
        describe(ongoing) if ongoing else None,
        await _planned(turn, None, area) or none,
        await _more_plans(turn),
    )
    turn.say(about(news, cards=None, area=area))


async def _planned(turn: Turn, account: Account | None, area: str | None) -> Text | None:
    ahead = [
        each
        for each in await outages_affecting(turn.tx, account=account, area=area)
        if each.status == "ahead"
    ]
    shown = _PLANNED_SHOWN_BY_SMS if turn.sms else _PLANNED_SHOWN
    more = Text("outage.chat.more_planned", count=len(ahead) - shown) if len(ahead) > shown else None
    return lines(*map(describe, ahead[:shown]), more) if ahead else None


async def _more_plans(turn: Turn) -> Text | None:
    return await utility_text(turn, PLANNED_OUTAGES, "planned_outages")


async def _switch_to_the_restored(turn: Turn, supplied: Sequence[Account]) -> bool:
    """Takes in hand the one card whose outage has lately ended. Returns False if there is not just one."""
    since = turn.tx.now - STILL_OUT_WITHIN
    restored = [
        account
        for account in supplied[:CARDS_OFFERED]
        if await outages_affecting(turn.tx, account=account, area=account.area, ended_since=since)
    ]
    if is_plain := len(restored) == 1 and len(supplied) <= CARDS_OFFERED:
        turn.switch_to(restored[0])
    return is_plain


def _whom_to_call(turn: Turn) -> Text:
    return emergency_phone(turn) or Text("outage.chat.in_danger", phone=turn.tx.settings.rescue_phone)


def _call_and_then(turn: Turn) -> Text:
    """Returns whom to call, as a whole sentence: an SMS goes on with its question in the same line."""
    number = emergency_phone(turn)
    return Text("outage.chat.sentence", words=number) if number and turn.sms else _whom_to_call(turn)


def _reporter(turn: Turn) -> Reporter:
    person = turn.person
    # A stranger's number abroad may be forged, and is sent nothing.
    unreachable = turn.sms and not person.accounts and not person.address.startswith(ARMENIAN_NUMBERS)
    return Reporter(person.channel, "" if unreachable else person.address, turn.language)


async def _count_apart(turn: Turn) -> None:
    if not turn.sms or turn.person.accounts:
        return
    if await _SMS_TO_A_STRANGER.take(turn.tx, turn.person.address) and await _SMS_TO_ALL_STRANGERS.take(
        turn.tx, ""
    ):
        turn.replies[-1] = replace(turn.replies[-1], counted_apart=True)
