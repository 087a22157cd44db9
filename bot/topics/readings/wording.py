"""What Luys says while it takes a reading."""

from collections.abc import Sequence
from decimal import Decimal

from bot.parsing.readings import Values
from bot.topics.readings.draft import Draft
from core.rules.metering import REGISTERS
from core.rules.units import from_wh
from core.services.photos.intake import ReceivedPhoto
from core.services.readings.listing import EnteredReading
from core.services.readings.meter_state import MeterState, register_name, total_text, written_values
from core.services.readings.submitting import Submission
from locales import Text


def together(*parts: Text | None) -> Text:
    return Text("reading.together", parts=[part for part in parts if part])


def named(values: Values, state: MeterState) -> Text:
    """Words values as `written_values`, but a day figure alone is called so where the meter has others."""
    if list(values) == ["day"] and len(state.wanted) > 1:
        return Text("meter.named_value", register=register_name("day"), value=values["day"])
    return written_values(values)


def request_for(state: MeterState, draft: Draft, *, opening: bool) -> Text:
    """Words the request for the next register that is missing.

    `opening` adds the card and its last reading.
    """
    register = draft.awaited(state)[0]
    if draft.values:
        so_far = Text("reading.so_far", card=state.account.card, values=named(draft.values, state))
        return together(so_far, Text(f"reading.next.{register}"))
    exports = "_and_export" if "export_day" in state.wanted else ""
    request = Text(f"reading.send.zones_{state.terms.zones}{exports}")
    if not opening:
        return request
    heading = Text("reading.card", card=state.account.card, address=state.account.address)
    if state.previous_on:
        last = Text("reading.last", day=state.previous_on, values=written_values(state.previous))
        heading = Text("reading.card_and_last", card=heading, last=last)
    return together(heading, request if draft.photo_ids else Text("reading.or_photo", request=request))


def what_was_read(values: Values, state: MeterState) -> Text:
    if len(state.wanted) == 1:
        return Text("reading.photo.read", numbers=[Text("reading.photo.number", value=values["day"])])
    numbers = [Text(f"reading.photo.for.{name}", value=values[name]) for name in REGISTERS if name in values]
    if len(numbers) == 2:
        numbers = [Text("reading.photo.both", first=numbers[0], second=numbers[1])]
    return Text("reading.photo.read", numbers=numbers)


def about_total(total: Values) -> Text:
    [(register, value)] = total.items()
    return total_text(value, register)


def advice_on(unread: Sequence[ReceivedPhoto]) -> Text:
    advice = next((photo.advice for photo in unread if photo.advice), "unsure")
    return Text("reading.photo.unread", count=len(unread), advice=Text(f"reading.photo.advice.{advice}"))


def receipt(submission: Submission, before: EnteredReading | None) -> Text:
    """Words the receipt for a reading.

    It always repeats the figures. `before` is the customer's own earlier reading of the same day.
    """
    state, values = submission.state, submission.values
    figures = {"card": state.account.card, "values": written_values(values), "day": state.taken_on}
    if submission.status == "held":
        return Text("reading.held", **figures)
    if submission.repeated:
        return Text("reading.repeated", **figures)
    return together(Text("reading.recorded", **figures), _note(submission, before))


def _note(submission: Submission, before: EnteredReading | None) -> Text | None:
    state, values = submission.state, submission.values
    if not set(state.wanted) <= values.keys():
        return Text("reading.export_missing")
    if "export_day" in values:  # Four figures fill the SMS.
        return None
    if before and before.status == "accepted":
        return Text("reading.replaces", values=written_values(before.values))
    used = _used(submission)
    return None if used is None else Text("reading.used", kwh=used, since=state.previous_on)


def _used(submission: Submission) -> Decimal | None:
    state, previous = submission.state, submission.state.previous
    if not submission.values.keys() <= previous.keys():
        return None
    size: int = 10**state.meter.digits
    advances = ((value - previous[name] + size) % size for name, value in submission.values.items())
    return sum(advances, Decimal(0)) * from_wh(state.terms.ratio)
