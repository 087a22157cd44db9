import re

import pytest

from api.rest.app import PREFIX, all_operations


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_reference_has_every_route_and_loads_nothing(api):
    async with api.client.get(f"{PREFIX}/docs") as response:
        page = await response.text()
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(set(ids)) == len(ids)
    assert {f"op-{each.handler.__name__}" for each in all_operations()} <= set(ids)
    linked = set(re.findall(r'(?:href|src)="([^"]+)"', page))
    assert linked - {f"#{each}" for each in ids} == {"openapi.json", "data:,"}
    assert "<script" not in page
