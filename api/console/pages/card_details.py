"""A card's particulars, and who is linked to it."""

from api.console.cards import card_frame, requested_account
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.accounts.contact import correct_contact
from core.services.identity.linking import issue_link_code, list_links, unlink
from core.services.identity.people import card_preferences, set_card_preferences
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text

pages = Pages()


@pages.page("/cards/{card}/details", role="agent", menu=Menu(Text("console.details.title"), "card", 90))
async def details_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    return View(
        "card/details.html",
        **frame,
        links=await list_links(tx, account_id=frame["account"].id),
        preferences=await card_preferences(tx, account=frame["account"]),
        languages=LANGUAGES,
        code=None,
    )


@pages.act("/cards/{card}/contact", role="agent", on=details_page)
async def correct(visit: Visit, tx: Transaction) -> Done:
    before, form = await requested_account(visit, tx), visit.form
    after = await correct_contact(
        tx, account=before, name=form.text("name"), address=form.text("address"), phone=form.text("phone")
    )
    lost_number = before.phone and before.phone != after.phone
    return Done(Text("console.details.phone_changed" if lost_number else "console.form.saved"))


@pages.act("/cards/{card}/preferences", role="agent", on=details_page)
async def set_preferences(visit: Visit, tx: Transaction) -> Done:
    await set_card_preferences(
        tx,
        account=await requested_account(visit, tx),
        language=visit.form.choice("language", LANGUAGES),
        reminders=visit.form.ticked("reminders"),
    )
    return Done(Text("console.form.saved"))


@pages.act("/cards/{card}/link-code", role="agent", on=details_page)
async def link_code(visit: Visit, tx: Transaction) -> Again:
    return Again(code=await issue_link_code(tx, account=await requested_account(visit, tx)))


@pages.act("/cards/{card}/unlink", role="agent", on=details_page)
async def end_link(visit: Visit, tx: Transaction) -> Done:
    await unlink(
        tx, account_id=(await requested_account(visit, tx)).id, person_id=visit.form.whole("person_id")
    )
    return Done(Text("console.details.unlinked"))
