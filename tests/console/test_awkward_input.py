"""Every field of every form, given what people paste by mistake."""

from api.console.app import all_routes
from tests.console.office import open_office

AWKWARD = ["a\0b", "9" * 18, "0001-01-01"]
_QUERIES = {"/search": ["q"], "/audit": ["card"], "/cases": ["whose"], "/cards/1234567/bills": ["month"]}
_SET_BY_THE_PAGE = {"csrf", "once", "form"}


async def test_no_form_or_query_fails_on_awkward_input(books, new_desk):
    number = await open_office(books)
    desk = await new_desk()
    await desk.sign_in("Lilit")
    paths = [route.path.format(card="1234567") for route in all_routes() if route.menu]
    sent = set()
    for path in [*paths, f"/cases/{number}", "/search"]:
        for value in AWKWARD:
            for name in ("after", *_QUERIES.get(path, ())):
                assert (await desk.request("GET", path, params={name: value})).status < 500, (
                    path,
                    name,
                    value,
                )
        for action, fields in (await desk.open(f"{path}?chosen=yes")).forms:
            if not action or action in sent or "/sign-out" in action or "password" in fields:
                continue
            sent.add(action)
            for value in AWKWARD:
                data = {name: given if name in _SET_BY_THE_PAGE else value for name, given in fields.items()}
                page = await desk.request("POST", action.removeprefix("/console"), data=data)
                assert page.status < 500, (action, value)
    assert len(sent) > 15
