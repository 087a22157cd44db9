"""A card's particulars, and who is linked to it."""

from api.console.cards import card_frame, requested_account
from api.console.routes import Again, Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.accounts.contact import correct_contact
from core.services.accounts.phone_changes import bank_account_waits_until, disowned_numbers
from core.services.identity import second_people
from core.services.identity.disowning import disown_for_caller, restore_number
from core.services.identity.linking import issue_link_code, list_links, unlink
from core.services.identity.people import card_preferences, set_card_preferences
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text

pages = Pages()


@pages.page("/cards/{card}/details", role="agent", menu=Menu(Text("console.details.title"), "card", 90))
async def details_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account_id = frame["account"].id
    return View(
        "card/details.html",
        **frame,
        links=await list_links(tx, account_id=frame["account"].id),
        preferences=await card_preferences(tx, account=frame["account"]),
        languages=LANGUAGES,
        code=None,
        second_people=await second_people.list_second_people(tx, account_id=account_id),
        awaited=None,
        wrong_code=False,
        disowned=(await disowned_numbers(tx, [account_id])).get(account_id, []),
        bank_waits_until=await bank_account_waits_until(tx, account_id=account_id),
    )


@pages.act("/cards/{card}/contact", role="agent", on=details_page)
async def correct(visit: Visit, tx: Transaction) -> Done:
    before, form = await requested_account(visit, tx), visit.form
    after = await correct_contact(
        tx,
        account=before,
        name=form.text("name"),
        address=form.text("address"),
        phone=form.text("phone"),
        same_holder=form.ticked("same_holder"),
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


@pages.act("/cards/{card}/disown", role="agent", on=details_page)
async def disown(visit: Visit, tx: Transaction) -> Done:
    await disown_for_caller(tx, account=await requested_account(visit, tx))
    return Done(Text("console.details.phone_changed"))


@pages.act("/cards/{card}/restore-number", role="agent", on=details_page)
async def restore(visit: Visit, tx: Transaction) -> Done:
    await restore_number(tx, account=await requested_account(visit, tx))
    return Done(Text("holder.console.restored"))


@pages.act("/cards/{card}/second-people/request", role="agent", on=details_page)
async def request_second_person(visit: Visit, tx: Transaction) -> Again:
    account, written = await requested_account(visit, tx), visit.form.text("phone")
    phone = await second_people.request_second_person(
        tx, account=account, written=written, language=account.language
    )
    return Again(awaited=phone)


@pages.act("/cards/{card}/second-people/add", role="agent", on=details_page)
async def add_second_person(visit: Visit, tx: Transaction) -> Done | Again:
    account, phone = await requested_account(visit, tx), visit.form.text("phone")
    if await second_people.add_second_person(
        tx, account=account, written=phone, code=visit.form.text("code")
    ):
        return Done(Text("console.form.saved"))
    return Again(awaited=phone, wrong_code=True)  # A refusal would take back the count of wrong tries.


@pages.act("/cards/{card}/second-people/end", role="agent", on=details_page)
async def end_second_person(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    ended = await second_people.end_second_person(
        tx, account=account, second_person_id=visit.form.whole("second_person_id")
    )
    return Done(Text("holder.share.ended", phone=ended.phone, card=account.card))
