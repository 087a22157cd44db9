"""A card's netting, surplus, payouts and applications, and what its holder hands in on paper."""

from api.console.cards import card_frame, requested_account
from api.console.fields import Fields
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.months import Month
from core.services.billing.changes.memberships import list_memberships
from core.services.solar.applying import NamedPoint, apply, change_capacity, change_points
from core.services.solar.bank_accounts import bank_account_of, record_bank_account
from core.services.solar.consents import list_invitations
from core.services.solar.groups import end_group_on_paper, others_with, place_of, same_holder
from core.services.solar.leaving import What, leave_on_paper
from core.services.solar.records import list_applications
from core.services.solar.surplus import surplus_of
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/solar", role="agent", menu=Menu(Text("solar.console.tab"), "card", 70))
async def solar_page(visit: Visit, tx: Transaction) -> View:
    frame = await card_frame(visit, tx)
    account, month = frame["account"], Month.of(tx.today)
    place = await place_of(tx, account_id=account.id, month=month)
    members = []
    if place:
        founder_id = place.membership.founder_id
        founder = await place_of(tx, account_id=founder_id, month=month)
        members = [
            *([founder] if founder else []),
            *await others_with(tx, founder_id=founder_id, month=month),
        ]
    netted = await list_memberships(tx, account_id=account.id)
    return View(
        "card/solar.html",
        **frame,
        place=place,
        members=members,
        has_group=any(each.account != account and not same_holder(each.account, account) for each in members),
        surplus=await surplus_of(tx, account=account) if netted else None,
        applications=await list_applications(tx, account_ids=[account.id]),
        invitations=await list_invitations(tx, accounts=[account]),
        bank=await bank_account_of(tx, account.id),
    )


@pages.act("/cards/{card}/solar/apply", role="agent", on=solar_page)
async def file_application(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    filed = await apply(tx, account=account, installed_kw=form.number("installed_kw"), points=_points(form))
    return Done(Text("solar.console.done.filed"), f"/applications/{filed.number}")


@pages.act("/cards/{card}/solar/change", role="agent", on=solar_page)
async def file_change(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    filed = await change_points(tx, account=account, add=_points(form), remove=form.all("remove"))
    return Done(Text("solar.console.done.filed"), f"/applications/{filed.number}")


@pages.act("/cards/{card}/solar/end", role="agent", on=solar_page)
async def record_ending(visit: Visit, tx: Transaction) -> Done:
    ending = await end_group_on_paper(
        tx, account=await requested_account(visit, tx), reference=visit.form.text("reference")
    )
    return Done(Text("solar.console.done.ended", day=ending.day, month=ending.apart_from))


@pages.act("/cards/{card}/solar/capacity", role="agent", on=solar_page)
async def file_capacity(visit: Visit, tx: Transaction) -> Done:
    account = await requested_account(visit, tx)
    filed = await change_capacity(tx, account=account, installed_kw=visit.form.number("installed_kw"))
    return Done(Text("solar.console.done.filed"), f"/applications/{filed.number}")


@pages.act("/cards/{card}/solar/leave", role="agent", on=solar_page)
async def record_leaving(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    what: What = form.choice("what", ("status", "group"))
    return Done((await leave_on_paper(tx, account=account, what=what, reference=form.text("reference"))).text)


@pages.act("/cards/{card}/solar/bank", role="supervisor", on=solar_page)
async def record_bank(visit: Visit, tx: Transaction) -> Done:
    form, account = visit.form, await requested_account(visit, tx)
    await record_bank_account(
        tx, account=account, written=form.text("bank_account"), reference=form.text("reference")
    )
    return Done(Text("console.form.saved"))


def _points(form: Fields) -> list[NamedPoint]:
    """Parses the points typed in the form: a card on each line, and after it the kW of its plant."""
    lines = (line.strip().partition(" ") for line in form.text("points").splitlines() if line.strip())
    return [
        NamedPoint(card, Fields([("points", kw)]).optional_number("points"), own=True)
        for card, _, kw in lines
    ]
