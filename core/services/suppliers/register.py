"""The register of suppliers."""

import re
from dataclasses import dataclass

from sqlalchemy import select, update

from core.refusals import Conflict, NotFound, Refusal
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.tables.suppliers import suppliers
from core.storage.transaction import Transaction
from locales import Text

CODE_FORM = r"[a-z0-9][a-z0-9-]{0,31}"
_LONGEST = 200


@dataclass(frozen=True, slots=True)
class Supplier:
    id: int
    code: str
    name: str
    licence: str
    contacts: str
    active: bool


async def list_suppliers(tx: Transaction) -> list[Supplier]:
    return [Supplier(*row) for row in await tx.execute(select(suppliers).order_by(suppliers.c.code))]


async def supplier_by_id(tx: Transaction, supplier_id: int) -> Supplier:
    return Supplier(*(await tx.execute(select(suppliers).filter_by(id=supplier_id))).one())


async def supplier_by_code(tx: Transaction, code: str) -> Supplier:
    query = select(suppliers).filter_by(code=code.lower())
    if re.fullmatch(CODE_FORM, code.lower()) and (row := (await tx.execute(query)).first()):
        return Supplier(*row)
    raise NotFound(Text("supplier.no_such_supplier", code=code[:40]), field="supplier")


async def save_supplier(
    tx: Transaction,
    *,
    code: str,
    name: str,
    licence: str,
    contacts: str,
    active: bool = True,
    only_new: bool = False,
) -> Supplier:
    """Adds a supplier, or corrects the one with that code. One that is not `active` gets no new customers."""
    tx.actor.require("supervisor")
    if not re.fullmatch(CODE_FORM, code := code.lower()):
        raise Refusal(Text("supplier.bad_code"), field="code")
    name, licence, contacts = (
        checked_text(text, field, limit=_LONGEST)
        for field, text in (("name", name), ("licence", licence), ("contacts", contacts))
    )
    row = {"name": name, "licence": licence, "contacts": contacts, "active": active}
    added = tx.insert(suppliers).values(code=code, **row).on_conflict_do_nothing()
    if await tx.scalar(added.returning(suppliers.c.id)) is None:
        known = await supplier_by_code(tx, code)
        if known == Supplier(known.id, code, name, licence, contacts, active):
            return known
        if only_new:
            raise Conflict(Text("supplier.code_taken", supplier=known.name), field="code")
        await tx.execute(update(suppliers).filter_by(id=known.id).values(row))
    await audit(tx, "supplier.saved", supplier=name, licence=licence, contacts=contacts, active=active)
    return await supplier_by_code(tx, code)
