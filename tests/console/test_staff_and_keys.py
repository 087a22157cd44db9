import asyncio
import re

import pytest
from sqlalchemy import select

from core.refusals import Conflict, Forbidden
from core.services.integration.api_keys import authenticate_key, create_key
from core.services.staff.members import add_staff, change_staff, list_staff, set_password
from core.services.staff.sessions import GUESSES_PER_NAME, sign_in
from core.storage.tables.staff import api_keys
from tests.support.command import luys
from tests.support.console import CHEAP_HASH, add_member


async def test_an_admin_adds_a_member_who_signs_in_and_is_then_disabled(new_desk):
    admin, desk = await new_desk("Ani", "admin"), await new_desk()
    await admin.open("/staff")
    assert (await admin.send("/staff", name="ANI", password="another password")).invalid == ["name"]
    assert (
        "Added Davit as agent" in (await admin.send("/staff", name="Davit", password="his own password")).text
    )
    assert (await desk.sign_in("Davit", "his own password")).path == "/console/cases"
    assert (await desk.open("/audit")).status == 403

    await admin.send("/staff/change", {"name": "Davit"}, role="supervisor")
    assert (await desk.open("/audit")).status == 200

    await admin.send("/staff/change", {"name": "Davit"}, active="")
    assert (await desk.open("/cases")).path == "/console/sign-in"
    assert (await desk.sign_in("Davit", "his own password")).status == 422


async def test_a_new_password_lets_in_a_member_whom_guesses_had_shut_out(runtime, new_desk):
    admin, desk = await new_desk("Ani", "admin"), await new_desk()
    await add_member(runtime, "Davit")
    for _ in range(GUESSES_PER_NAME):
        await desk.sign_in("Davit", "forgotten")
    await admin.open("/staff")
    await admin.send("/staff/password", {"name": "Davit"}, password="a fresh password")
    assert (await desk.sign_in("Davit", "a fresh password")).path == "/console/cases"


@pytest.mark.parametrize("change", [{"role": "supervisor"}, {"active": ""}])
async def test_the_last_admin_stays(new_desk, change):
    admin = await new_desk("Ani", "admin")
    await admin.open("/staff")
    assert "Ani is the last admin" in (await admin.send("/staff/change", **change)).text
    assert (await admin.open("/staff")).status == 200


async def test_two_admins_cannot_each_remove_the_other(runtime):
    ani, davit = await add_member(runtime, "Ani", "admin"), await add_member(runtime, "Davit", "admin")

    async def remove(by, whom):
        async with runtime.write(by.actor) as tx:
            return await change_staff(tx, name=whom.name, active=False)

    outcomes = await asyncio.gather(remove(ani, davit), remove(davit, ani), return_exceptions=True)
    assert sum(isinstance(outcome, Conflict) for outcome in outcomes) == 1
    async with runtime.read() as tx:
        assert len(await list_staff(tx, only_active=True)) == 1


async def test_the_services_themselves_refuse_anyone_but_an_admin(runtime):
    await add_member(runtime, "Ani", "admin")
    supervisor = await add_member(runtime, "Davit", "supervisor")
    async with runtime.write(supervisor.actor) as tx:
        for act in (
            add_staff(tx, name="Lilit", role="admin", password_hash=CHEAP_HASH),
            change_staff(tx, name="Davit", role="admin"),
            set_password(tx, name="Ani", password_hash=CHEAP_HASH),
            create_key(tx, name="bank", role="admin", scopes=["admin:write"]),
        ):
            with pytest.raises(Forbidden):
                await act


async def test_a_key_is_shown_once_stored_hashed_and_revoked(runtime, new_desk):
    admin = await new_desk("Ani", "admin")
    await admin.open("/api-keys")
    assert "Choose at least one scope" in (await admin.send("/api-keys", name="bank")).text
    secret = re.search(r"luys_[\w-]{40,}", (await admin.send("/api-keys", scopes="payments:write")).text)[0]
    assert secret not in (await admin.open("/api-keys")).html
    async with runtime.read() as tx:
        assert secret not in str((await tx.execute(select(api_keys))).one())
        key = await authenticate_key(tx, secret)
        assert await authenticate_key(tx, secret + "x") is None
    assert (str(key.actor), key.actor.role) == ("api:bank", "agent")
    assert (key.allows("payments:write"), key.allows("payments:read")) == (True, False)

    for needs_approval in (False, True):
        await admin.send("/api-keys/approval")
        async with runtime.read() as tx:
            assert await tx.scalar(select(api_keys.c.needs_approval)) is needs_approval

    await admin.send("/api-keys/revoke")
    async with runtime.read() as tx:
        assert await authenticate_key(tx, secret) is None


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_command_line_makes_the_first_admin_and_a_key(runtime, database_url):
    def command(*arguments, stdin=""):
        return asyncio.to_thread(luys, *arguments, stdin=stdin, database_url=database_url)

    short = await command("staff", "add", "Ani", "--role", "admin", stdin="short\n")
    assert (short.returncode, short.stderr) == (1, "A password has 10 to 200 characters.\n")
    await command("staff", "add", "Ani", "--role", "admin", stdin="her own password\n")
    assert await sign_in(runtime, name="Ani", password="her own password", address="here")
    assert (await command("staff", "list")).stdout == "Ani\tadmin\tactive\n"

    added = await command("api-key", "add", "bank", "--scope", "payments:write", "--scope", "accounts:read")
    async with runtime.read() as tx:
        assert (await authenticate_key(tx, added.stdout.strip())).scopes == (
            "accounts:read",
            "payments:write",
        )
