"""Moving out: the day, the reading or its photo, and a code. Staff then confirm it and close the card."""

from dataclasses import replace
from datetime import date

from bot.codes import with_code
from bot.messages import Choice
from bot.parsing.days import take_day
from bot.parsing.readings import parse_reading
from bot.registry import Handler, Topic
from bot.topics.cases.showing import case_button
from bot.topics.readings.draft import Draft, Sight
from bot.topics.readings.meanings import fits, meanings
from bot.topics.readings.placing import as_total, placings
from bot.topics.wording import lines
from bot.turn import Turn
from core.services.identity.codes import CODE_DIGITS, digits_of
from core.services.moves import notices
from core.services.readings.meter_state import MeterState, register_name, written_values
from locales import Text

topic = Topic()


async def start_moving_out(turn: Turn) -> None:
    """Takes the day and the reading from the message if it has them, and asks for what it lacks."""
    turn.account.require_open()
    await _hear_day(turn, Draft())


async def ask_leaving_day(turn: Turn, step: Handler, *others: Choice) -> None:
    """Asks for the day, beside other choices. `step` passes a day on to `take_leaving_day`."""
    _ask_day(turn, step, Draft().with_photos(await turn.keep_photos()), *others)


@topic.step("words", photos=True)
async def take_leaving_day(turn: Turn) -> None:
    turn.text = turn.choice or turn.text
    await _hear_day(turn, Draft.restored(turn.data))


@topic.step("number", photos=True)
async def take_last_reading(turn: Turn) -> None:
    day, draft = date.fromisoformat(turn.data["day"]), Draft.restored(turn.data)
    if turn.choice == "photo":
        await _ask_code(turn, day, draft.emptied())
    else:
        await _hear_reading(turn, day, draft.with_photos(await turn.keep_photos()))


@topic.step("number")
async def take_leaving_code(turn: Turn) -> None:
    day, draft = date.fromisoformat(turn.data["day"]), Draft.restored(turn.data)
    if turn.data.get("doubted") and _is_another_reading(turn.text):
        await _hear_reading(turn, day, draft.emptied())
        return
    case = await with_code(
        turn,
        lambda code: notices.give_notice(
            turn.tx,
            account=turn.account,
            day=day,
            values=draft.values,
            photo_ids=list(draft.photo_ids),
            code=code,
        ),
    )
    if case:
        text = Text("move.chat.filed", number=case.number, deadline=case.deadline)
        turn.say(text, case_button(case, Text("case.button.open"), "status"))


def _is_another_reading(text: str) -> bool:
    """Tells figures from a code. Six digits may be either, and are taken for the code."""
    return parse_reading(text).has_numbers and len(digits_of(text)) != CODE_DIGITS


async def _hear_day(turn: Turn, draft: Draft) -> None:
    draft = draft.with_photos(await turn.keep_photos())
    day, turn.text = take_day(turn.text, today=turn.tx.sent_on)
    if day is None:
        _ask_day(turn, take_leaving_day, draft, why=None if turn.photos else Text("chat.not_understood"))
    elif day > turn.tx.today:
        turn.say(Text("move.chat.come_back", day=day))
    else:
        await _hear_reading(turn, day, draft)


def _ask_day(turn: Turn, step: Handler, draft: Draft, *others: Choice, why: Text | None = None) -> None:
    account, example = turn.account, f"{turn.tx.today:%d.%m.%Y}"
    question = Text("move.chat.which_day", card=account.card, address=account.address, example=example)
    turn.ask(
        step, question, Choice(Text("move.chat.today"), "today"), *others, data={"draft": draft}, why=why
    )


async def _hear_reading(turn: Turn, day: date, draft: Draft) -> None:
    state = await notices.meter_on_leaving(turn.tx, account=turn.account, day=day)
    written, why = parse_reading(turn.text), None
    ways = meanings(state, written, draft.awaited(state))
    if not ways and turn.photos:
        sure = [Sight(p.reading, p.zone) for p in turn.photos if p.confident and p.reading is not None]
        sure = [sight for sight in sure if not as_total(state, draft, sight, turn.photos)]
        ways = placings(state, draft, sure)[1] if sure else []
    if len(ways) == 1 and fits(state, ways[0]):
        draft = draft.with_values(ways[0])
    elif turn.photos:
        why = Text("move.chat.photo_unread")
    elif written.has_numbers:
        why = Text("reading.illegible")
    if draft.awaited(state):
        _ask_reading(turn, state, draft, why)
    else:
        doubt = state.doubt(draft.values)
        await _ask_code(turn, day, draft, Text("move.chat.doubt", why=doubt.text) if doubt else None)


def _ask_reading(turn: Turn, state: MeterState, draft: Draft, why: Text | None) -> None:
    registers = [register_name(name) for name in draft.awaited(state)]
    key = "move.chat.which_reading" if len(state.wanted) == 1 else "move.chat.which_registers"
    so_far = Text("move.chat.so_far", values=written_values(draft.values)) if draft.values else None
    question = lines(so_far, Text(key, day=state.taken_on, registers=registers))
    by_photo = [Choice(Text("move.chat.by_photo"), "photo")] if draft.photo_ids else []
    data = {"day": state.taken_on, "draft": replace(draft, sights=())}
    turn.ask(take_last_reading, question, by_photo, data=data, why=why)


async def _ask_code(turn: Turn, day: date, draft: Draft, why: Text | None = None) -> None:
    account = turn.account
    await notices.request_notice(
        turn.tx, account=account, day=day, values=draft.values, language=turn.language
    )
    question = Text(
        "move.chat.code", card=account.card, day=day, reading=notices.describe_reading(draft.values)
    )
    turn.ask(take_leaving_code, question, data={"day": day, "draft": draft, "doubted": bool(why)}, why=why)
