"""What an agent needs first during a call, and filing a case for the caller."""

from api.console.cards import card_frame, requested_account
from api.console.paging import Listing
from api.console.reading_fields import claimed_reading
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.case_kinds import FILED_KINDS
from core.services.billing.calculation.terms_history import terms_history
from core.services.billing.ledger.adjustments import list_adjustments
from core.services.billing.ledger.bills import find_bill
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.ledger.payments import list_entries
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.cases.filing import file_case
from core.services.cases.notices import receipt
from core.services.cases.records import list_cases
from core.services.casework.card_notes import list_card_notes
from core.services.readings.listing import list_readings
from core.storage.accounts import accounts_with_phone
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_CASES_SHOWN = 10
_NOTES_SHOWN = 3
_LOOKED_BACK = 10  # readings, and entries of the ledger


@pages.page("/cards/{card}", role="agent", menu=Menu(Text("console.card.summary"), "card", 10))
async def summary_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account = frame["account"]
    account_id = account.id
    same_phone = await accounts_with_phone(tx, account.phone) if account.phone else []
    entries = await list_entries(tx, account_id=account_id, limit=_LOOKED_BACK)
    found = await list_cases(
        tx, account_ids=[account_id], before_id=visit.query.optional_whole("after"), limit=_CASES_SHOWN + 1
    )
    history = await terms_history(tx, account)
    calendar = await load_calendar(tx)
    return View(
        "card/summary.html",
        **frame,
        notes=await list_card_notes(tx, account_id=account_id, limit=_NOTES_SHOWN, struck=False),
        bill=await find_bill(tx, account_id=account_id),
        entered=await list_readings(tx, account_id=account_id, limit=_LOOKED_BACK),
        payment=next((entry for entry in entries if entry.kind == "payment" and not entry.reversed), None),
        other_cards=[other for other in same_phone if other.id != account_id],
        held=await list_held_bills(tx, account_id=account_id),
        pending=await list_adjustments(tx, account_id=account_id, pending=True),
        listing=Listing(found, lambda case: case.id, size=_CASES_SHOWN),
        deadline_statuses={
            case.id: deadline_status(case, calendar=calendar, today=tx.today) for case in found
        },
        kinds=FILED_KINDS,
        # The month is chosen on the same form, so it has a field for each zone that any month had.
        zones=max(account.zones, *(entry.zones or 1 for entry in history.entries), 1),
    )


@pages.act("/cards/{card}/cases", role="agent", on=summary_page)
async def file_for_caller(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    case = await file_case(
        tx,
        account=await requested_account(visit, tx),
        kind=form.choice("kind", FILED_KINDS),
        text=form.text("text"),
        month=form.optional_month("month"),
        claimed=claimed_reading(form),
        received=form.optional_day("received"),
    )
    filed = Text("console.card.filed", number=case.number, deadline=case.deadline)
    return Done(filed if case.legal_deadline else receipt(case), f"/cases/{case.number}")
