"""Putting the demo's customers into its database, as an operator would: by file."""

import csv

from api.demo.cast import CUSTOMERS, LEAVER, Customer
from core.actors import OPERATOR
from core.imports.importing import import_file
from core.refusals import Refusal
from core.rules.months import Month
from core.runtime import Runtime


async def enrol(runtime: Runtime, *, since: Month) -> None:
    rows = [_row(customer, since) for customer in (*CUSTOMERS, LEAVER)]
    path = runtime.settings.data_dir / "sample-accounts.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    report = await import_file(runtime, kind="accounts", path=path, actor=OPERATOR, name=path.name)
    if report.problem_count:
        raise Refusal(report.outcome)


def _row(customer: Customer, since: Month) -> dict[str, object]:
    return {
        "card": customer.card,
        "name": customer.name,
        "address": customer.address,
        "phone": customer.phone,
        "area": customer.area,
        "settlement": "town",
        "group": customer.group,
        "zones": customer.zones,
        "meter": f"SAMPLE-{customer.card[-2:]}",
        "decimals": 0,
        "max_kw": 40 if customer.group == "lv" else 10,
        "reversible": "yes" if customer.reversible else "no",
        "app_kw": customer.plant_kw,
        "app_since": since if customer.plant_kw or customer.founder else None,
        "app_group": customer.founder,
    }
