import re

from locales.catalogues import catalogue
from tests.support.outside import CHECKOUT


def test_every_action_that_the_source_names_has_words_for_the_trail_and_the_cards_pdf():
    source = "\n".join(path.read_text() for path in (CHECKOUT / "core").rglob("*.py"))
    actions = set(re.findall(r'(?:\baudit\(\s*tx,|"action":)\s*"([\w.]+)"', source))
    assert len(actions) > 30
    assert {
        each for each in actions if (f"audit.action.{each}", None) not in catalogue("en", "audit")
    } == set()
