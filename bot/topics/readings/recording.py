"""Recording a reading that is whole, and saying so."""

from bot.registry import all_topics
from bot.topics.readings.draft import Draft
from bot.topics.readings.wording import receipt, together
from bot.turn import Turn
from core.services.readings.listing import EnteredReading, last_reading_of
from core.services.readings.meter_state import MeterState
from core.services.readings.submitting import Submission, submit_on
from locales import Text


async def record(turn: Turn, state: MeterState, draft: Draft, *, insist: bool = False) -> Submission:
    """Submits the draft as a reading and gives the customer its receipt. `state` is a locked one.

    A questioned reading is not recorded, and nothing is said of it here.
    """
    has_another = any(each.taken_on == state.taken_on for each in state.history)
    before = await todays_reading(turn) if has_another else None
    submission = await submit_on(
        turn.tx, state, values=draft.values, photo_ids=draft.photo_ids, insist=insist
    )
    if submission.status == "questioned":
        return submission
    text = receipt(submission, before)
    if (day := submission.state.taken_on) != turn.tx.today:
        text = together(text, Text("timing.counts_for", day=day))
    if submission.status == "held" and not draft.photo_ids and not turn.sms:
        turn.say(Text("reading.photo_would_help", receipt=text))
    else:
        correct, bill = Text("reading.button.correct"), Text("billing.menu")
        turn.say(text, [turn.button(correct, "read"), turn.button(bill, "bill")])
    if not submission.repeated:
        for hook in all_topics().reading_hooks:
            await hook(turn, submission)
    return submission


async def todays_reading(turn: Turn) -> EnteredReading | None:
    """Returns the card's latest reading, if a customer sent it that day and staff did not reject it."""
    latest = await last_reading_of(turn.tx, account_id=turn.account.id, day=turn.tx.sent_on)
    return latest if latest and latest.source == "customer" and latest.status != "rejected" else None
