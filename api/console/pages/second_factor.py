"""Setting up a second factor, and giving its code after the password."""

import segno
from aiohttp import web
from markupsafe import Markup

from api.console.browser import SESSION_COOKIE, client_address, cookie
from api.console.pages.session import page_wanted
from api.console.routes import Again, Pages, View
from api.console.visit import Visit, redirect
from core.services.staff.members import StaffMember
from core.services.staff.second_factor import (
    enrolment_link,
    has_second_factor,
    offered_secret,
    recovery_codes_left,
)
from core.services.staff.sessions import finish_signing_in, member_awaiting_code, set_up_second_factor
from core.storage.transaction import Transaction

pages = Pages()


@pages.page("/sign-in/code", role=None)
async def code_page(visit: Visit, tx: Transaction) -> View | web.Response:
    if SESSION_COOKIE in visit.cookies:  # Just enrolled: the recovery codes are shown.
        return View("second_factor.html", onward=page_wanted(visit))
    member = await member_awaiting_code(tx, cookie(visit.request, SESSION_COOKIE))
    if member is None:
        return redirect("/sign-in", next=visit.query.text("next"))
    return View(
        "second_factor.html", offer=None if await has_second_factor(tx, member) else _offer(visit, member)
    )


@pages.slow_act("/sign-in/code", role=None, on=code_page)
async def give_code(visit: Visit) -> Again | web.Response:
    visit.cookies[SESSION_COOKIE], recovery_codes = await finish_signing_in(
        visit.runtime,
        token=cookie(visit.request, SESSION_COOKIE),
        code=visit.form.text("code"),
        address=client_address(visit.request, visit.runtime.settings),
    )
    return Again(recovery_codes=recovery_codes) if recovery_codes else redirect(page_wanted(visit))


@pages.page("/me/second-factor", role="agent")
async def own_factor_page(visit: Visit, tx: Transaction) -> View:
    assert visit.member
    left = (await recovery_codes_left(tx)).get(visit.member.id)
    return View("second_factor.html", offer=_offer(visit, visit.member), left=left, onward="/")


@pages.slow_act("/me/second-factor", role="agent", on=own_factor_page)
async def set_up(visit: Visit) -> Again:
    visit.cookies[SESSION_COOKIE], recovery_codes = await set_up_second_factor(
        visit.runtime,
        visit.actor,
        token=cookie(visit.request, SESSION_COOKIE),
        current=visit.form.exactly("current"),
        code=visit.form.text("code"),
        address=client_address(visit.request, visit.runtime.settings),
    )
    return Again(recovery_codes=recovery_codes)


def _offer(visit: Visit, member: StaffMember) -> dict[str, str]:
    secret = offered_secret(cookie(visit.request, SESSION_COOKIE))
    link = enrolment_link(secret, name=member.name, issuer=visit.runtime.settings.utility_name)
    return {"secret": secret, "picture": Markup(segno.make_qr(link).svg_inline(scale=4, light="white"))}
