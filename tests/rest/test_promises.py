"""What has been released stays. A new route is added to promised_routes.txt, and none leaves it."""

from pathlib import Path

from api.rest.app import all_operations


def test_the_routes_are_those_promised():
    served = {
        f"{each.method} {each.path} {each.handler.__name__} {each.scope or 'any'} {each.role}"
        for each in all_operations()
    }
    assert served == set(Path(__file__).with_name("promised_routes.txt").read_text().splitlines())
