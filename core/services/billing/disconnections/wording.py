"""A disconnection's stage, in words for the customer."""

from decimal import Decimal

from core.services.billing.disconnections.records import Disconnection
from locales import Text


def describe_stage(record: Disconnection, left: Decimal) -> list[Text]:
    """Says where things stand and what the customer can do. `left` is what is unpaid of the warned sum."""
    why = Text(f"debt.told.lifted.{record.lifted}")
    if record.left_cut_off:
        return [Text("debt.told.left_cut_off", day=record.closed_on)]
    if record.stage == "reconnected":
        return [Text("debt.told.reconnected")]
    if record.stage == "cancelled":
        return [Text("debt.told.cancelled", why=why)]
    if record.stage == "reconnection_due":
        return [Text("debt.told.reconnection_due", why=why, deadline=record.reconnect_by)]
    remedy = Text("debt.told.or_guarantee" if record.ground == "advance_refused" else "debt.told.or_schedule")
    if record.schedule_requested and record.ground != "advance_refused":
        remedy = Text("debt.told.schedule_requested")
    ground = Text(f"debt.told.ground.{record.ground}")
    if record.stage == "disconnected":
        stage = Text("debt.told.disconnected", at=record.disconnected_at, ground=ground)
        pay = Text("debt.told.pay_to_reconnect", amount=left)
    else:
        stage = Text("debt.told.warning", ground=ground, amount=record.amount, day=record.earliest_day)
        pay = Text("debt.told.pay_to_avoid", amount=left)
    cleared = [Text("debt.told.cleared")] if record.stage == "cleared" else []
    return (
        [stage, *cleared, pay, Text("debt.told.how_to_pay"), remedy]
        if left
        else [stage, Text("debt.told.covered")]
    )


def about_card(card: str, *sentences: Text) -> Text:
    return Text("debt.told.about", card=card, sentences=list(sentences))
