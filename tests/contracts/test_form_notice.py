"""Every customer is told once of a new model form (§49)."""

import pytest

from core.jobs.tasks.form_notice import announce_model_form
from core.refusals import Refusal
from core.services.policies.values import set_policy
from tests.moves.flats import Flats
from tests.support.cases import queued


async def test_the_notice_goes_to_each_open_card_once_from_its_day(runtime):
    books = Flats(runtime)
    await books.flat(card="100", phone="+37491000001", language="en")
    await books.flat(card="101", phone="+37491000002", language="hy")
    await books.close(await books.flat(card="102", phone="+37491000003"), "2026-09-15", 1080)

    async def sent(on, **policies):
        books.on(on)
        for name, value in policies.items():
            await books.do(set_policy, name=f"contracts.form_notice{name}", value=value)
        return await announce_model_form.work(runtime)

    with pytest.raises(Refusal):
        await sent("2026-09-20", _on="soon")
    assert await sent("2026-09-20", _on="2026-09-20") == 0  # There are no words yet.
    assert await sent("2026-09-20", _on="2026-10-01", **{".en": "A new form", ".hy": "Նոր ձև"}) == 0
    assert await sent("2026-10-01") == 2
    assert await sent("2026-10-02", **{".en": "A new form."}) == 0
    english, armenian = await queued(runtime, "form-notice:")
    assert english == "About the contract for card 100: A new form"
    assert armenian.endswith("Նոր ձև")
    await books.flat(card="103", phone="+37491000004")
    assert await sent("2026-11-01") == 0
