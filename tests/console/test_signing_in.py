import asyncio
from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import make_mocked_request
from sqlalchemy import select

from api.console.browser import client_address
from api.console.signing_in import sign_in_as
from core.refusals import OverLimit, Refusal
from core.runtime import open_runtime
from core.services.staff.sessions import GUESSES_PER_ADDRESS, GUESSES_PER_NAME, sign_in
from core.settings import Settings
from core.storage.tables.staff import staff_sessions
from tests.support.console import PASSWORD, add_member, console_server


async def test_signing_in_leads_to_the_page_that_was_asked_for(runtime, new_desk):
    await add_member(runtime, "Անի")
    desk = await new_desk()
    assert "Մուտք" in (await desk.open("/cases?due=today")).text
    page = await desk.send("/sign-in", name=" ԱՆԻ ", password=PASSWORD)
    assert page.response.url.path_qs == "/console/cases?due=today"
    cookie = page.response.history[0].cookies["luys_session"]
    assert (cookie["httponly"], cookie["samesite"], cookie["path"]) == (True, "Lax", "/console")


@pytest.mark.parametrize("wanted", ["http://localhost/", "@localhost", "/\r\nX: y"])
async def test_signing_in_never_leads_out_of_the_console(runtime, new_desk, wanted):
    await add_member(runtime, "Ani")
    desk = await new_desk()
    fields = {**(await desk.open("/sign-in")).form("/sign-in"), "name": "Ani", "password": PASSWORD}
    page = await desk.request("POST", "/sign-in", params={"next": wanted}, data=fields, allow_redirects=False)
    assert page.response.headers["Location"] == "/console/"


async def test_a_wrong_password_and_an_unknown_name_are_refused_alike(runtime, new_desk):
    await add_member(runtime, "Ani")
    desk = await new_desk()
    wrong, unknown = await desk.sign_in("Ani", "not her password"), await desk.sign_in("No\0body")
    assert (wrong.status, wrong.text) == (unknown.status, unknown.text)
    assert "The name or the password is wrong" in wrong.text
    assert wrong.form("/sign-in")["name"] == "Ani"
    assert "not her password" not in wrong.html


async def test_wrong_guesses_shut_a_name_out_for_a_quarter_of_an_hour(runtime, new_desk, clock):
    await add_member(runtime, "Ani")
    await add_member(runtime, "Davit")
    desk = await new_desk()
    for _ in range(GUESSES_PER_NAME):
        assert (await desk.sign_in("ani", "a guess")).status == 422
    assert (await desk.sign_in("Ani")).status == 429
    assert (await desk.sign_in("Davit")).status == 200
    clock.advance(timedelta(minutes=15))
    assert (await desk.sign_in("Ani")).status == 200


async def test_guesses_made_at_once_all_count(runtime):
    await add_member(runtime, "Ani")
    guesses = (sign_in(runtime, name="Ani", password=f"guess {n}", address=f"address {n}") for n in range(12))
    kinds = [type(refusal) for refusal in await asyncio.gather(*guesses, return_exceptions=True)]
    assert (kinds.count(Refusal), kinds.count(OverLimit)) == (GUESSES_PER_NAME, 12 - GUESSES_PER_NAME)


async def test_one_address_cannot_try_name_after_name(runtime):
    for number in range(GUESSES_PER_ADDRESS):
        await add_member(runtime, f"agent{number}")
        with pytest.raises(Refusal, match="wrong"):
            await sign_in(runtime, name=f"agent{number}", password="a guess", address="here")
    with pytest.raises(OverLimit):
        await sign_in(runtime, name="agent0", password=PASSWORD, address="here")
    assert await sign_in(runtime, name="agent0", password=PASSWORD, address="elsewhere")


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "192.0.2.1, 192.0.2.2", "192.0.2.2"),
        (2, "192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (1, "2001:db8::5", "2001:db8::/64"),
        (1, "nonsense", "127.0.0.1"),
    ],
)
def test_only_trusted_proxies_are_believed_about_an_address(proxies, forwarded, address):
    request = make_mocked_request("GET", "/", {"X-Forwarded-For": forwarded}).clone(remote="127.0.0.1")
    assert client_address(request, Settings(trusted_proxies=proxies)) == address


async def test_a_session_is_stored_hashed_and_holds_on_another_replica(runtime, settings, clock, new_desk):
    desk = await new_desk("Ani")
    token = next(cookie.value for cookie in desk.session.cookie_jar if cookie.key == "luys_session")
    async with runtime.read() as tx:
        assert token not in str((await tx.execute(select(staff_sessions))).one())
    await desk.open("/me")
    async with open_runtime(settings, clock) as second, console_server(second) as desk.server:
        assert (await desk.send("/sign-out")).path == "/console/sign-in"
    other = await new_desk()
    assert (await other.request("GET", "/cases", cookies={"luys_session": token})).path == "/console/sign-in"


async def test_a_session_ends_after_twelve_hours(new_desk, clock):
    desk = await new_desk("Ani")
    clock.advance(timedelta(hours=12))
    assert (await desk.open("/cases")).path == "/console/sign-in"


async def test_changing_ones_password_signs_other_devices_out(new_desk):
    desk, other = await new_desk("Ani"), await new_desk()
    await other.sign_in("Ani")
    await desk.open("/me")
    new = {"password": "նոր գաղտնաբառ", "again": "նոր գաղտնաբառ"}
    assert (await desk.send("/me/password", current="wrong", **new)).invalid == ["current"]
    assert (await desk.send("/me/password", current=PASSWORD, password="short", again="short")).invalid == [
        "password"
    ]
    assert "Your password is changed" in (await desk.send("/me/password", current=PASSWORD, **new)).text
    assert (await other.open("/cases")).path == "/console/sign-in"
    assert (await other.sign_in("Ani", "նոր գաղտնաբառ")).path == "/console/cases"


async def test_the_demo_signs_a_browser_in_without_a_password_however_far_its_clock_moves(runtime, new_desk):
    await add_member(runtime, "Ani")
    response = web.Response()
    await sign_in_as(runtime, response, name="Ani", language="en")
    cookies = {name: cookie.value for name, cookie in response.cookies.items()}
    runtime.clock.advance(timedelta(days=400))
    assert "Open cases" in (await (await new_desk()).request("GET", "", cookies=cookies)).text
