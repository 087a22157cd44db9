"""The questions between a customer's first number or photo and a recorded reading.

Whichever question is open, new numbers and photos are welcome, so every step ends in `_hear`.
"""

from dataclasses import replace
from datetime import datetime

from bot.messages import Choice
from bot.parsing.cues import denies_figures, doubts_figures
from bot.parsing.days import is_only_a_day, take_day
from bot.parsing.readings import Values, WrittenReading, parse_reading
from bot.registry import Topic
from bot.topics.readings import wording
from bot.topics.readings.draft import Draft, Sight
from bot.topics.readings.meanings import fits, is_borne_out, is_plausible, is_total, meanings, slip_in
from bot.topics.readings.placing import agree, as_total, contradiction, placings, registers_for
from bot.topics.readings.recording import record, todays_reading
from bot.topics.readings.totals import named_total, recorded_total
from bot.topics.readings.wording import together
from bot.turn import Turn, yes_or_no
from core.clock import LONGEST_DELAY
from core.rules.yerevan import yerevan_date
from core.services.photos.store import attach_photos
from core.services.readings.meter_state import MeterState, meter_state, total_text, written_values
from core.services.readings.submitting import locked_meter_state
from core.storage.accounts import Account
from locales import Text

topic = Topic()

_MOST_OFFERED = 4
_OTHER_CARDS_TRIED = 8


@topic.command("read", menu=Text("reading.menu"), help=Text("reading.help"), order=10)
async def start_reading(turn: Turn) -> None:
    draft, left = Draft(), turn.interrupted
    if left and "draft" in left.data and left.account_id == turn.account.id:
        draft = Draft.restored(left.data)
        # READ starts again from day, unless it names the register or brings a photo.
        if not turn.photos and not parse_reading(turn.text).has_labels:
            draft = draft.emptied()
        else:
            turn.forwarded_at = turn.forwarded_at or left.time_of("forwarded")
    await _hear(turn, draft)


@topic.answer("reading", label=Text("talk.label.reading"))
async def answer_reading(turn: Turn) -> None:
    await _hear(turn, Draft())


@topic.step("number", photos=True)
async def take_numbers(turn: Turn) -> None:
    draft = Draft.restored(turn.data)
    if turn.choice == "skip":
        await _submit(turn, await _state(turn), draft)
    elif turn.choice == "not_total":
        await _go_on(turn, await _state(turn), draft.with_values(draft.offered[0]))
    else:
        await _hear(turn, draft)


@topic.step("words", photos=True)
async def take_offered(turn: Turn) -> None:
    draft = Draft.restored(turn.data)
    if turn.choice is None:
        await _hear(turn, draft)
    elif turn.choice == "no":
        _ask_numbers(turn, await _state(turn), draft.with_values({}), Text("reading.not_recorded"))
    else:
        chosen = draft.offered[0 if turn.choice == "yes" else int(turn.choice)]
        await _go_on(turn, await _state(turn), draft.with_values(chosen))


@topic.step("words", photos=True)
async def take_mended(turn: Turn) -> None:
    """Takes the answer to "did you mean…?", which may be about another card."""
    draft = Draft.restored(turn.data)
    if turn.choice is None:
        await _hear_again(turn, draft)
    elif turn.choice == "no":
        _question(turn, await _state(turn), draft)
    else:
        turn.switch_to(turn.person.own_account(turn.data["account_id"]) or turn.account)
        await _go_on(turn, await _state(turn), draft.with_values(draft.offered[0]))


@topic.step("words", photos=True)
async def take_insistence(turn: Turn) -> None:
    draft = Draft.restored(turn.data)
    if turn.choice == "yes":
        await record(turn, await _state(turn), draft, insist=True)
    elif turn.choice == "no":
        _ask_numbers(turn, await _state(turn), draft.emptied(), Text("reading.not_recorded"))
    else:
        await _hear_again(turn, draft)


@topic.step("words", photos=True)
async def take_day_of_forwarded(turn: Turn) -> None:
    draft, choice = Draft.restored(turn.data), turn.choice or _choice_of_day(turn)
    if choice is None:
        written = parse_reading(turn.text)
        if written.has_numbers and not (written.has_labels or turn.is_forwarded):  # The sender's own figures.
            draft, turn.forwarded_at = Draft(), None
        await _hear_again(turn, draft)
        return
    if choice == "then":
        turn.tx.message_time = turn.forwarded_at
    turn.forwarded_at = None
    if choice == "no":
        _ask_numbers(turn, await _state(turn), Draft(), Text("reading.not_recorded"))
    else:
        await _submit(turn, await _state(turn), draft)


def _choice_of_day(turn: Turn) -> str | None:
    """Returns the answer that "today" or "yesterday" gives about a forwarded reading."""
    if not (is_only_a_day(turn.text) and turn.answering and turn.forwarded_at):
        return None
    day = take_day(turn.text, today=turn.tx.sent_on)[0]
    if day == turn.tx.sent_on:
        return "yes"
    return "then" if day == yerevan_date(turn.forwarded_at) and "then" in turn.answering.values else "no"


async def _hear_again(turn: Turn, doubted: Draft) -> None:
    """Takes a new message about a reading that was doubted.

    Instead of yes or no, a customer may show the meter, mend one figure by name, or start again.
    """
    written = parse_reading(turn.text)
    if turn.photos and not written.has_numbers:
        await _hear(turn, doubted.emptied(), doubted=doubted.values)
    else:
        await _hear(turn, doubted if written.has_labels else doubted.emptied())


async def _hear(turn: Turn, draft: Draft, *, doubted: Values | None = None) -> None:
    state, written = await _state(turn), parse_reading(turn.text)
    draft = draft.with_photos(await turn.keep_photos())
    ways = meanings(state, written, _order(turn, state, draft, written))
    if denies_figures(turn.text):
        ways = []
    if turn.photos and not (ways and (written.only_a_reading or is_borne_out(state, ways[0]))):
        await _look(turn, state, draft, written.zone, doubted)
    elif len(ways) == 1:
        await _take_typed(turn, state, draft, ways[0], written)
    elif ways:
        _offer(turn, state, draft.with_values({}), ways, Text("reading.which"))
    elif denies_figures(turn.text):
        _ask_numbers(turn, state, draft.with_values({}), Text("talk.reading_denied"))
    elif (total := named_total(written)) is not None:
        _ask_numbers(turn, state, draft.with_values({}), total_text(total, "day"))
    elif written.has_numbers:
        _ask_numbers(turn, state, draft.with_values({}), Text("reading.illegible"))
    elif turn.answering:
        turn.ask_again(Text("chat.not_understood"))
    else:
        _ask_numbers(turn, state, draft.emptied())


def _order(turn: Turn, state: MeterState, draft: Draft, written: WrittenReading) -> list[str]:
    """Returns the registers that unnamed numbers fill.

    A lone number beside a photo is placed as the photo is.
    """
    alone = [way["day"] for way in written.ways(["day"])]
    if not alone or written.has_labels or not (turn.photos or draft.sights or draft.photo_ids):
        return draft.awaited(state)
    shown = {photo.zone for photo in turn.photos}
    possible = registers_for(state, draft, max(alone), shown.pop() if len(shown) == 1 else None)
    in_question = [name for offer in draft.offered[:1] for name in offer if name in possible]
    return list(dict.fromkeys([*in_question, *possible, *draft.awaited(state)]))


async def _take_typed(
    turn: Turn, state: MeterState, draft: Draft, typed: Values, written: WrittenReading
) -> None:
    whole = draft.with_values(typed)
    unconfirmed = draft.offered[0] if draft.sights and len(draft.offered) == 1 else {}
    if (seen := contradiction(state, typed, turn.photos)) is not None:
        _offer(turn, state, draft.with_values({}), [typed, seen], Text("reading.photo.differs"))
    elif (
        len(whole.values) == 1 and written.zone != "day" and (mixed := recorded_total(state, *typed.values()))
    ):
        question = Text("reading.shall_i", card=state.account.card, values=written_values(mixed[1]))
        _confirm(turn, draft.emptied(), mixed[1], together(total_text(mixed[0], "day"), question))
    elif _is_an_echo(draft, typed, written):
        _ask_numbers(turn, state, draft, Text("reading.echo"))
    elif len(typed) == 1 and is_total(state, *next(iter(typed.items())), named=written.has_labels):
        _ask_for_zones(turn, state, draft, typed)
    elif rest := {name: value for name, value in unconfirmed.items() if name not in typed}:
        _confirm(turn, replace(whole, sights=_sights_of(rest)), rest, wording.what_was_read(rest, state))
    elif turn.guessing or doubts_figures(turn.text) or _may_be_no_reading(state, whole, typed, written):
        question = Text("reading.shall_i", card=state.account.card, values=written_values(whole.values))
        _confirm(turn, draft.with_values({}), typed, question)
    else:
        await _go_on(turn, state, whole)


def _is_an_echo(draft: Draft, typed: Values, written: WrittenReading) -> bool:
    """Tells whether the figures only repeat those already taken.

    A message sent twice must not fill the next registers: the day figure is not the night's.
    """
    if written.has_labels or typed.keys() & draft.values.keys():
        return False
    return all(value and value in draft.values.values() for value in typed.values())


def _may_be_no_reading(state: MeterState, whole: Draft, typed: Values, written: WrittenReading) -> bool:
    """Tells whether the figures may not be meant as a reading.

    A number in a sentence may be anything. Two that both follow the last reading are no accident.
    """
    if written.only_a_reading or whole.awaited(state) or not is_plausible(state, whole.values):
        return False
    return len(typed) == 1 or not state.previous


async def _look(
    turn: Turn, state: MeterState, draft: Draft, zone: str | None, doubted: Values | None
) -> None:
    """Takes what the message's photos show, and asks the customer about it. `zone` is the caption's."""
    unread = [photo for photo in turn.photos if not photo.confident or photo.reading is None]
    new = [
        Sight(photo.reading, zone if zone and len(turn.photos) == 1 else photo.zone)
        for photo in turn.photos
        if photo.confident and photo.reading is not None
    ]
    if doubted and agree(new, doubted):
        _question(turn, state, draft.with_values(doubted), Text("reading.photo.kept"))
        return
    of_a_meter = any(photo.advice != "no_meter" for photo in turn.photos)
    is_alone = not (turn.answering or draft.values or turn.forwarded_at)
    today = await todays_reading(turn) if of_a_meter and is_alone else None
    if today and agree(new, today.values):
        await attach_photos(turn.tx, reading_id=today.id, photo_ids=draft.photo_ids)
        text = Text("reading.photo.added", card=today.card, values=written_values(today.values))
        turn.say(text, turn.button(Text("reading.button.correct"), "read"))
        return
    totals = {sight: total for sight in new if (total := as_total(state, draft, sight, turn.photos))}
    total, new = next(iter(totals.values()), None), [sight for sight in new if sight not in totals]
    if not new and not draft.sights:
        if total:
            _ask_for_zones(turn, state, draft, total)
        else:
            _ask_numbers(turn, state, draft, wording.advice_on(unread))
        return
    sights, ways = placings(state, draft, new)
    draft = replace(draft, sights=tuple(sights))
    left_out = Text("reading.photo.some_unread", count=len(unread)) if unread else None
    if total and len(draft.values) + len(sights) < len(state.wanted):
        left_out = together(left_out, wording.about_total(total))
    card = Text("reading.for_card", card=state.account.card) if len(turn.person.accounts) > 1 else None
    if len(ways) == 1:
        _confirm(turn, draft, ways[0], together(card, left_out, wording.what_was_read(ways[0], state)))
    else:
        numbers = [Text("reading.photo.number", value=sight.number) for sight in sights]
        which = Text("reading.photo.which_zone", numbers=numbers, count=len(numbers))
        _offer(turn, state, draft, ways, together(card, left_out, which))


def _sights_of(values: Values) -> tuple[Sight, ...]:
    return tuple(Sight(int(value), name.removeprefix("export_")) for name, value in values.items())


async def _go_on(turn: Turn, state: MeterState, draft: Draft) -> None:
    """Queries the draft, asks for its missing figures, or submits it.

    Doubts wait for the whole reading: the night figure may be on its way already.
    """
    if not fits(state, draft.values):
        await _query(turn, state, draft)
    elif draft.awaited(state):
        _ask_numbers(turn, state, draft)
    else:
        await _submit(turn, state, draft)


async def _submit(turn: Turn, state: MeterState, draft: Draft) -> None:
    if turn.forwarded_at:
        _ask_about_forwarded(turn, state, draft, turn.forwarded_at)
    elif (await record(turn, state, draft)).status == "questioned":
        await _query(turn, state, draft)


def _ask_about_forwarded(turn: Turn, state: MeterState, draft: Draft, first_sent: datetime) -> None:
    """Asks whether forwarded figures are today's. The original's day is offered only if it is recent."""
    day, values = yerevan_date(first_sent), written_values(draft.values)
    question = Text("timing.forwarded", day=day, card=state.account.card, values=values)
    is_recent = day < turn.tx.sent_on and turn.tx.sent_at - first_sent <= LONGEST_DELAY
    then = [Choice(Text("timing.read_then", day=day), "then")] if is_recent else []
    turn.ask(take_day_of_forwarded, question, yes_or_no(), then, data={"draft": draft})


async def _query(turn: Turn, state: MeterState, draft: Draft) -> None:
    account = state.account
    if other := await _other_card(turn, draft):
        account, meant = other, draft.values
        question = Text(
            "reading.slip.card", values=written_values(meant), card=state.account.card, other=other.card
        )
    elif slip := slip_in(state, draft.values):
        meant = slip.meant
        question = Text(f"reading.slip.{slip.kind}", values=wording.named(meant, state))
    else:
        _question(turn, state, draft)
        return
    data = {"draft": replace(draft, offered=(meant,)), "account_id": account.id}
    turn.ask(take_mended, question, yes_or_no(), data=data)


async def _other_card(turn: Turn, draft: Draft) -> Account | None:
    """Returns the sender's one other card that these figures follow on from.

    Photos are filed under this one.
    """
    others = [own for own in turn.person.accounts if own != turn.account and not own.closed_on]
    if draft.photo_ids or len(others) > _OTHER_CARDS_TRIED:
        return None
    states = [await meter_state(turn.tx, account=other) for other in others]
    suited = [state.account for state in states if is_borne_out(state, draft.values)]
    return suited[0] if len(suited) == 1 else None


def _question(turn: Turn, state: MeterState, draft: Draft, remark: Text | None = None) -> None:
    if not fits(state, draft.values):
        too_long = Text("meter.does_not_fit", value=max(draft.values.values()), digits=state.meter.digits)
        kept = {name: value for name, value in draft.values.items() if fits(state, {name: value})}
        _ask_numbers(turn, state, Draft(kept, draft.photo_ids), too_long)
        return
    doubt = state.doubt(draft.values)
    question = Text("reading.sure", card=state.account.card, values=written_values(draft.values))
    text = together(remark, doubt.text if doubt else None, question)
    turn.ask(take_insistence, text, yes_or_no(), data={"draft": draft.with_values({})})


def _ask_numbers(turn: Turn, state: MeterState, draft: Draft, why: Text | None = None) -> None:
    draft = draft if draft.awaited(state) else draft.emptied()
    can_wait = draft.awaited(state)[0] == "export_day" and "export_night" not in draft.values
    skip = [Choice(Text("reading.button.skip"), "skip")] if can_wait else []
    question = wording.request_for(state, draft, opening=why is None)
    turn.ask(take_numbers, question, skip, data={"draft": draft}, why=why)


def _ask_for_zones(turn: Turn, state: MeterState, draft: Draft, total: Values) -> None:
    """Says that a number looks like the total, and asks for the zones. The customer may stand by it."""
    draft = draft if draft.awaited(state) else draft.emptied()
    # By SMS a number is a reading and cannot be a choice, so the way to stand by it is a whole reading.
    request = Text("reading.all_at_once") if turn.sms else wording.request_for(state, draft, opening=False)
    question = together(wording.about_total(total), request)
    stand_by = Choice(Text("reading.button.not_total", values=wording.named(total, state)), "not_total")
    turn.ask(take_numbers, question, [stand_by], data={"draft": replace(draft, sights=(), offered=(total,))})


def _confirm(turn: Turn, draft: Draft, values: Values, question: Text) -> None:
    turn.ask(take_offered, question, yes_or_no(), data={"draft": replace(draft, offered=(values,))})


def _offer(turn: Turn, state: MeterState, draft: Draft, ways: list[Values], question: Text) -> None:
    if len(ways) > _MOST_OFFERED:
        _ask_numbers(turn, state, draft.with_values({}), Text("reading.one_at_a_time"))
        return
    choices = [Choice(wording.named(way, state), str(at)) for at, way in enumerate(ways)]
    neither = Choice(Text("reading.button.neither"), "no")
    turn.ask(take_offered, question, *choices, neither, data={"draft": replace(draft, offered=tuple(ways))})


async def _state(turn: Turn) -> MeterState:
    """Returns the state of the meter in hand. Someone who has moved means the one card that is still open.

    The card is locked, so that the same state serves to question a reading and to record it.
    """
    if turn.account.closed_on and not turn.card_named:
        running = [own for own in turn.person.accounts if not own.closed_on]
        if len(running) == 1:
            turn.switch_to(running[0])
    turn.account.require_open()
    return await locked_meter_state(turn.tx, account=turn.account)
