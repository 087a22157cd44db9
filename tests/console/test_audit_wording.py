"""The audit trail shows no code: not an action's, a detail's name, or a value."""

import ast
import re
from dataclasses import fields
from datetime import UTC, datetime
from functools import cache

import pytest

from api.console.audit_wording import CODED, worded_details
from core.actors import ROLES
from core.exports.export import Selection
from core.exports.exporting import MEDIA_TYPES, all_exports
from core.imports.importing import KINDS as IMPORTS
from core.imports.kinds.accounts.details import _DEFAULTS as CARD_COLUMNS
from core.rules.case_kinds import CASE_KINDS
from core.rules.outages import SETTLEMENTS
from core.services.billing.calculation.options import CHOICES, Option
from core.services.integration.api_keys import SCOPES
from core.services.moves.records import REASONS
from core.services.outages.records import KINDS as OUTAGES
from core.services.policies.values import _declared as declared_policies
from core.storage.audit import AuditEvent
from locales import LANGUAGES
from locales.catalogues import catalogue
from tests.rest import sample
from tests.support.outside import CHECKOUT
from tests.support.rest import serving_api

# Names that Armenian writes in Latin letters too.
NAMES = re.compile(r"\b(API|CSV|XLSX|PDF|SMS|QR|Telegram|Luys|Excel)\b")
# A detail with such a name holds a code.
CODE_LIKE = re.compile(r"(^|_)(kind|status|state|role|channel|type|outcome|source|stage|mode|language)$")


def english_in(text):
    return re.findall(r"[A-Za-z_]{2,}", NAMES.sub("", text))


def has_words(key):
    return (key, None) in catalogue("hy", key.partition(".")[0])


def texts_of(node):
    """The texts that an expression can be, as far as the source spells them out."""
    if isinstance(node, ast.IfExp):
        return texts_of(node.body) + texts_of(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


@cache
def recorded():
    """The actions, and the details by name, of each call that writes to the trail."""
    calls = []
    for path in (CHECKOUT / "core").rglob("*.py"):
        if not re.search(r"\b(audit|record_event)\(", source := path.read_text()):
            continue
        for node in ast.walk(ast.parse(source)):
            name = isinstance(node, ast.Call) and getattr(node.func, "id", None)
            if name in ("audit", "record_event"):
                actions = (
                    texts_of(node.args[1])
                    if name == "audit"
                    else [f"case.{each}" for each in texts_of(node.args[2])]
                )
                apart = (None, "account_id") if name == "audit" else (None, "text", "photo_ids")
                calls.append(
                    (actions, {each.arg: each.value for each in node.keywords if each.arg not in apart})
                )
    return calls


def written(action, **details):
    event = AuditEvent(1, datetime(2026, 5, 4, tzinfo=UTC), "staff:Ani", action, None, details)
    return " ".join(f"{label} {value}" for _, label, value in worded_details(event, "hy"))


def test_every_action_that_the_source_names_has_words_for_the_trail_and_the_cards_pdf():
    source = "\n".join(path.read_text() for path in (CHECKOUT / "core").rglob("*.py"))
    actions = {action for named, _ in recorded() for action in named}
    actions |= set(re.findall(r'"action":\s*"([\w.]+)"', source))
    actions |= {f"import.{kind}" for kind in IMPORTS}
    # Any event of a case can be audited, whatever computes its kind.
    events = {
        key.replace(".event", "") for key, _ in catalogue("en", "case") if key.startswith("case.event.")
    }
    actions |= events - {"case.filed_without_deadline"}
    assert len(actions) > 100
    assert {each for each in actions if not has_words(f"audit.action.{each}")} == set()


def test_every_detail_has_a_label_and_every_code_in_the_source_has_words():
    names = {name for _, details in recorded() for name in details}
    names |= {each.name for record in (Option, Selection) for each in fields(record)}
    assert {name for name in names if not has_words(f"audit.detail.{name}")} == set()
    for actions, details in recorded():
        for action in actions:
            for name, value in details.items():
                keys = {name, f"{action}:{name}", f"{action.partition('.')[0]}:{name}"}
                assert not CODE_LIKE.search(name) or keys & CODED.keys(), f"List {action}'s {name} in CODED."
                for text in texts_of(value):
                    assert not english_in(written(action, **{name: text})), (action, name)


def test_the_armenian_words_of_the_trail_hold_no_english():
    assert {key for (key, _), forms in catalogue("hy", "audit").items() if english_in(forms[0])} == set()


def test_every_value_of_every_code_has_words():
    samples = [
        *(("staff.add", {"role": each}) for each in ROLES),
        *(("contact.language", {"after": each}) for each in LANGUAGES),
        *(("people.linked", {"by": each}) for each in ("contact", "sms_code", "staff_code")),
        *(("case.kind_changed", {"new_kind": each}) for each in CASE_KINDS),
        *(("move.closed", {"reason": each}) for each in REASONS),
        *(("outage.changed", {"before": {"kind": each}}) for each in OUTAGES),
        *(("export.taken", {"kind": each, "format": form}) for each in all_exports() for form in MEDIA_TYPES),
        *(("card.updated", {"column": each}) for each in (*CARD_COLUMNS, "meter", "digits", "decimals")),
        *(("card.updated", {"column": "settlement", "after": each}) for each in SETTLEMENTS),
        *(
            ("option.set", {"option": {"name": name, "value": each}})
            for name in CHOICES
            for each in CHOICES[name]
        ),
        *(("policy.set", {"policy": name}) for name in declared_policies()),
        ("policy.set", {"policy": "payments.keep_unmatched", "old": "off", "new": "on"}),
        ("terms.changed", {"column": "group", "before": "residential", "after": "lv"}),
        ("card.updated", {"column": "reversible", "before": "no", "after": "yes"}),
        ("adjustment.posted", {"kind": "correction", "cause": "case:100016"}),
        ("tariffs.added", {"rows": [{"tariff_group": "lv", "up_to_kwh": "1", "night": "2", "source": "3"}]}),
        ("api_key.create", {"scopes": list(SCOPES)}),
    ]
    found = [(action, english_in(written(action, **details))) for action, details in samples]
    assert [each for each in found if each[1]] == []


def test_somebodys_own_words_stay_as_they_were_typed():
    assert written("payment.reversed", reason="death").endswith(" death")
    assert written("contact.name", after="hy").endswith(" hy")
    assert written("payment.recorded", reference="2026-13-45").endswith(" 2026-13-45")


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_the_armenian_trail_of_a_busy_office_has_only_the_english_that_people_typed(
    runtime, books, new_desk
):
    async with serving_api(runtime) as api:
        await sample.fill(books, api)
        await sample.add_the_rarer_records(api, books)
    desk, shown = await new_desk("Սոնա", "supervisor"), ""
    path = "/audit?lang=hy"
    while path:
        page = await desk.open(path)
        shown += re.sub(r"<[^>]*>|&\w+;", " ", page.html.partition("<tbody>")[2].partition("</tbody>")[0])
        path = next(
            (given["href"][len("/console") :] for _, given in page.tags if given.get("rel") == "next"), None
        )
    typed = {"Lilit", "bank"}
    assert shown.count("Ներմուծվել") >= 14
    assert set(english_in(re.sub(r"key-\w+", "", shown))) - typed == set()
