"""Keys, scopes and roles, on every route that there is."""

import re

import pytest

from api.rest.app import PREFIX, all_operations
from core.actors import ROLES
from core.services.integration.api_keys import SCOPES, SUPPLIER

pytestmark = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)

OPERATIONS = all_operations()
# The console's least roles, written out so that dropping one from a route fails here.
ABOVE_AN_AGENT = {
    "supervisor": "record_refund agree_schedule end_schedule accept_guarantee end_guarantee retry_held_bill "
    "propose_tampering_penalty set_calendar_day remove_calendar_day waive_case_lateness get_overview "
    "export_cases list_audit_events",
    "admin": "set_tariff set_option add_staff change_staff set_staff_password list_api_keys create_api_key "
    "revoke_api_key",
}


def address(operation):
    return operation.method, re.sub(r"\{\w+\}", "1", operation.path)


async def test_every_route_needs_a_live_key(api):
    revoked = await api.with_key(role="admin")
    await api.post(f"/api-keys/{(await api.items('/api-keys'))[0]['name']}/revoke")
    for operation in OPERATIONS:
        method, path = address(operation)
        async with api.client.request(method, PREFIX + path) as bare:
            assert (bare.status, bare.headers["WWW-Authenticate"]) == (401, "Bearer"), path
        assert await revoked.refused(method, path) == (401, "api.unauthenticated", None), path


@pytest.mark.parametrize("written", ["Bearer", "Bearer luys_unknown", "Basic {}", "{}", "Bearer {} more"])
async def test_only_a_bearer_header_with_the_whole_key_counts(api, written):
    headers = {"Authorization": written.format(api.secret)}
    assert (await api.send("GET", "/tariffs", headers=headers)).status == 401


async def test_every_route_needs_its_own_scope_and_no_other(api):
    with_it = {scope: await api.with_key(scope, role="admin") for scope in SCOPES}
    without = {scope: await api.with_key(*set(SCOPES) - {scope}, role="admin") for scope in SCOPES}
    for operation in OPERATIONS:
        if operation.scope == SUPPLIER:  # No key of the utility's has it: see tests/suppliers.
            continue
        if operation.subject == "calc":
            assert (await with_it["solar:write"].send(*address(operation), {})).status == 400
            continue
        assert operation.scope == "terminal" or operation.scope.endswith(":read") != operation.writes
        assert await without[operation.scope].refused(*address(operation)) == (403, "api.scope_needed", None)
        assert (await with_it[operation.scope].send(*address(operation))).status not in (401, 403, 500)


async def test_a_role_reaches_as_far_as_in_the_console(api):
    keys = {role: await api.with_key(role=role) for role in ROLES}
    by_name = {operation.handler.__name__: operation for operation in OPERATIONS}
    for role, names in ABOVE_AN_AGENT.items():
        assert {by_name[name].role for name in names.split()} == {role}
    for operation in OPERATIONS:
        if rank := ROLES.index(operation.role):
            assert (await keys[ROLES[rank - 1]].refused(*address(operation)))[:2] == (
                403,
                "common.role_needed",
            )
            assert (await keys[operation.role].send(*address(operation))).status != 403


async def test_the_document_is_open_to_all_and_names_each_thing_once(api):
    async with api.client.get(f"{PREFIX}/openapi.json") as response:
        document = await response.json()
    names = [each["operationId"] for path in document["paths"].values() for each in path.values()]
    assert len(set(names)) == len(OPERATIONS)
    # Two models of one name would get their modules' names, and a generated client's types would change.
    assert [name for name in document["components"]["schemas"] if not name.isalnum()] == []
