"""Notes and records of calls on a card."""

from api.console.cards import card_frame, requested_account
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.casework.card_notes import NOTE_KINDS, add_card_note, list_card_notes, strike_card_note
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/notes", role="agent", menu=Menu(Text("casework.notes.title"), "card", 36))
async def notes_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    found = await list_card_notes(
        tx, account_id=frame["account"].id, before_id=visit.query.optional_whole("after"), limit=ONE_MORE
    )
    return View("card/notes.html", **frame, kinds=NOTE_KINDS, listing=Listing(found, lambda note: note.id))


@pages.act("/cards/{card}/notes", role="agent", on=notes_page)
async def add_note(visit: Visit, tx: Transaction) -> Done:
    account, form = await requested_account(visit, tx), visit.form
    await add_card_note(tx, account=account, kind=form.choice("kind", NOTE_KINDS), text=form.text("text"))
    return Done(Text("casework.notes.done.added"))


@pages.act("/cards/{card}/notes/strike", role="agent", on=notes_page)
async def strike_note(visit: Visit, tx: Transaction) -> Done:
    await strike_card_note(
        tx, account=await requested_account(visit, tx), note_id=visit.form.whole("note_id")
    )
    return Done(Text("casework.notes.done.struck"))
