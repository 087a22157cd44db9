"""Signing in with an authenticator app's code, or a recovery code."""

import re
import time

from pyotp import TOTP

from tests.support.command import luys
from tests.support.console import PASSWORD, add_member


def app_of(page):
    return TOTP(re.search(r"(?:[A-Z2-7]{4} ){7}[A-Z2-7]{4}", page.text)[0].replace(" ", ""))


def recovery_codes(page):
    return re.findall(r"(?:\w{4}-){3}\w{4}", page.text)


async def test_a_required_factor_is_set_up_used_lost_and_reset(runtime, database_url, new_desk):
    admin = await new_desk("Admin", "admin")
    await admin.open("/policies")
    await admin.send("/policies", {"name": "staff.second_factor_required"}, value="on")
    await add_member(runtime, "Ani")
    desk = await new_desk()

    app = app_of(await desk.sign_in("Ani"))
    assert (await desk.open("/cases")).path == "/console/sign-in"
    await desk.open("/sign-in/code")
    assert (await desk.send("/sign-in/code", code="12345")).invalid == ["code"]
    first = app.now()
    codes = recovery_codes(await desk.send("/sign-in/code", code=first))
    assert len(set(codes)) == 10
    assert (await desk.open("/cases")).path == "/console/cases"

    assert app.secret[:4] not in (await desk.sign_in("Ani")).text
    assert "already been used" in (await desk.send("/sign-in/code", code=first)).text
    assert (await desk.send("/sign-in/code", code=app.at(time.time() + 30))).path == "/console/cases"
    for outcome in ("/console/cases", "/console/sign-in/code"):
        await desk.sign_in("Ani")
        assert (await desk.send("/sign-in/code", code=f" {codes[0].upper()} ")).path == outcome

    await desk.sign_in("Ani")
    statuses = [(await desk.send("/sign-in/code", code=code)).status for code in ("1", "2", codes[1])]
    assert statuses == [422, 422, 429]

    assert luys("staff", "reset-second-factor", "ani", database_url=database_url).returncode == 0
    assert app_of(await desk.sign_in("Ani")).secret != app.secret


async def test_a_member_chooses_one_and_their_other_sessions_end(new_desk):
    desk, other = await new_desk("Ani", "admin"), await new_desk()
    await other.sign_in("Ani")
    app = app_of(await desk.open("/me/second-factor"))
    assert (await desk.send("/me/second-factor", code=app.now(), current="a wrong one")).invalid == [
        "current"
    ]
    assert recovery_codes(await desk.send("/me/second-factor", code=app.now(), current=PASSWORD))
    assert (await other.open("/cases")).path == "/console/sign-in"
    assert (await other.sign_in("Ani")).path == "/console/sign-in/code"

    await desk.open("/staff")
    await desk.send("/staff/second-factor")
    assert (await other.sign_in("Ani")).path == "/console/cases"
