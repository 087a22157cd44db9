"""Managing staff."""

from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.staff.credentials import SHORTEST_PASSWORD, hash_password
from core.services.staff.members import add_staff, change_staff, list_staff, set_password
from core.services.staff.second_factor import recovery_codes_left, reset_second_factor
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/staff", role="admin", menu=Menu(Text("console.staff.title"), "settings", 50))
async def staff_page(_visit: Visit, tx: Transaction) -> View:
    members, factors = await list_staff(tx), await recovery_codes_left(tx)
    return View("staff.html", members=members, factors=factors, shortest=SHORTEST_PASSWORD)


@pages.slow_act("/staff", role="admin", on=staff_page)
async def add(visit: Visit) -> Done:
    password_hash = await hash_password(visit.form.exactly("password"))
    async with visit.runtime.write(visit.actor) as tx:
        member = await add_staff(
            tx, name=visit.form.text("name"), role=visit.form.text("role"), password_hash=password_hash
        )
    return Done(Text("staff.added", name=member.name, role=Text(f"common.role.{member.role}")))


@pages.act("/staff/change", role="admin", on=staff_page)
async def change(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    member = await change_staff(
        tx, name=form.text("name"), role=form.text("role"), active=form.ticked("active")
    )
    key = "staff.now_active" if member.active else "staff.now_disabled"
    stepped_down = member.id == visit.actor.staff_id
    return Done(
        Text(key, name=member.name, role=Text(f"common.role.{member.role}")), "/" if stepped_down else None
    )


@pages.slow_act("/staff/password", role="admin", on=staff_page)
async def reset_password(visit: Visit) -> Done:
    password_hash = await hash_password(visit.form.exactly("password"))
    async with visit.runtime.write(visit.actor) as tx:
        member = await set_password(tx, name=visit.form.text("name"), password_hash=password_hash)
    return Done(Text("staff.password_set", name=member.name))


@pages.act("/staff/second-factor", role="admin", on=staff_page)
async def take_second_factor_away(visit: Visit, tx: Transaction) -> Done:
    member = await reset_second_factor(tx, name=visit.form.text("name"))
    return Done(Text("factor.was_reset", name=member.name))
