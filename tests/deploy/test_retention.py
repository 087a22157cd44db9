"""Nothing that §14 or §33 requires to be kept is deleted."""

import ast

from core.imports.kinds.accounts.removing import GO_WITH_THE_CARD
from core.storage.tables import whole_schema
from tests.support.outside import CHECKOUT

# Adding a table here means adding it to "Retention" in docs/running.md.
MAY_LOSE_ROWS = {
    "network_faults",
    *("codes", "document_links", "staff_sessions", "sign_in_attempts", "allowance_uses", "paces"),
    *("api_requests", "job_passes", "held_bills", "rechecks", "account_words", "upload_parts"),
    *("held_readings", "import_notes", "loose_papers", "taken_adjustments"),
    "connections",  # an offer that is taken back. The case's timeline keeps its charge
    "event_runs",  # only in a copy of the database, before it gets the original's
    # The audit trail or the case's timeline records each removal from these.
    *("links", "memberships", "calendar_overrides", "application_points"),
    *("second_people", "policies", "contract_terms", "protected_capacities", "second_factors"),
}


def test_rows_are_deleted_only_where_the_manual_says():
    deleted = {
        ast.unparse(node.args[0] if node.args else node.func.value)
        for path in CHECKOUT.glob("core/**/*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] == "delete"
    }
    # Two names in the source are not those of their tables.
    named = {"stored_codes": {"codes"}, "table": {table.name for table in GO_WITH_THE_CARD}}
    assert {table for name in deleted for table in named.get(name, {name})} == MAY_LOSE_ROWS


def test_no_row_goes_along_with_another():
    keys = [key for table in whole_schema().tables.values() for key in table.foreign_keys]
    assert {key.ondelete for key in keys} == {None}
