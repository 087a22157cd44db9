import pytest

from tests.support.books import Books
from tests.support.rest import Api, serving_api

PHONE = "+37491000001"


class Market(Books):
    """The books, with the sample suppliers `alpha` and `beta` and their keys. Tariffs are invented."""

    async def open(self, api):
        self.api = api
        for code in ("alpha", "beta"):
            details = {"name": f"{code.title()} Power", "licence": "Sample", "contacts": f"{code}.example"}
            await api.put(f"/suppliers/{code}", details)
            made = await api.post("/api-keys", {"name": code, "scopes": ["supplier"], "supplier": code})
            setattr(self, code, Api(self.runtime, api.client, made["secret"]))
        return self

    async def shop(self, card="1000001", *readings, **columns):
        usual = {"tariff_group": "lv", "name": "Sample Shop", "language": "en", "phone": PHONE}
        return await self.card(card, *readings, **usual | columns)

    async def supply(self, account, since, supplier=None, **more):
        body = {"since": since, "supplier": supplier, "reason": "As the papers say.", **more}
        return await self.api.post(f"/accounts/{account.card}/supply", body)

    async def apply(self, key, account, **dates):
        today = str(self.runtime.clock.today())
        body = {"card": account.card, "holder": account.name, "applied_on": today, **dates}
        return (await key.post("/supplier/applications", body))["number"]

    async def confirm(self, number):
        return await self.api.post(f"/supplier-switches/{number}/confirm", {"meter_fit": True})

    async def switch(self, key, account, **dates):
        await self.confirm(number := await self.apply(key, account, **dates))
        signed = {"signed_on": str(self.runtime.clock.today())}
        return await key.post(f"/supplier/applications/{number}/sign", signed)


@pytest.fixture
async def market(runtime):
    async with serving_api(runtime) as api:
        yield await Market(runtime).open(api)
