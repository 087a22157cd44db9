"""Reading and setting the values of policies."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from sqlalchemy import bindparam, delete, select

from core.refusals import NotFound
from core.services.policies import subjects
from core.services.policies.policy import BilingualText, Policy, Value
from core.storage.audit import audit
from core.storage.prepared import Prepared
from core.storage.tables.policies import policies
from core.storage.transaction import Transaction
from locales import Language, Text

_STORED = Prepared(select(policies.c.value).where(policies.c.name == bindparam("name")))
_ALL = Prepared(select(policies.c.name, policies.c.value))


@dataclass(frozen=True, slots=True)
class PolicyState:
    """A policy with its value and its default, as they would be typed. Empty means that it has none."""

    policy: Policy[Any]
    subject: Text
    value: str
    default: str


@dataclass(frozen=True, slots=True)
class Policies:
    """All that the operator has set, read in one query, for work that needs several policies."""

    stored: Mapping[str, str]

    @classmethod
    async def load(cls, tx: Transaction) -> "Policies":
        return cls(dict(await _ALL.rows(tx)))

    def value(self, policy: Policy[Value]) -> Value:
        return policy.parse(self.stored[policy.name]) if policy.name in self.stored else policy.default

    def text(self, text: BilingualText, language: Language) -> str | None:
        """Returns a text in that language, or else in the other, or None if it is set in neither."""
        in_order = sorted(text.by_language, key=lambda each: each != language)
        return next(filter(None, (self.value(text.by_language[each]) for each in in_order)), None)


async def policy_value(tx: Transaction, policy: Policy[Value]) -> Value:
    """Returns what the operator has set, or else the default."""
    stored = await _STORED.scalar(tx, name=policy.name)
    return policy.default if stored is None else policy.parse(stored)


async def policy_text(tx: Transaction, text: BilingualText, language: Language) -> str | None:
    return (await Policies.load(tx)).text(text, language)


async def list_policies(tx: Transaction) -> list[PolicyState]:
    """Lists every policy, subject by subject."""
    stored = (await Policies.load(tx)).stored
    return [
        PolicyState(policy, title, stored.get(name, _written(policy.default)), _written(policy.default))
        for name, (policy, title) in _declared().items()
    ]


async def set_policy(tx: Transaction, *, name: str, value: str) -> None:
    """Sets a policy from its typed value. An empty one brings back the default."""
    tx.actor.require("admin")
    if name not in _declared():
        raise NotFound(Text("policy.unknown", names=", ".join(_declared())), field="name")
    policy, before = _declared()[name][0], await _STORED.scalar(tx, name=name)
    after = value.replace("\r\n", "\n").strip() or None
    if after == before:
        return
    if after is None:
        await tx.execute(delete(policies).where(policies.c.name == name))
    else:
        policy.parse(after)
        row = tx.insert(policies).values(name=name, value=after)
        await tx.execute(row.on_conflict_do_update(index_elements=["name"], set_={"value": after}))
    await audit(tx, "policy.set", policy=name, old=before, new=after)


def declared_policy(name: str) -> Policy[Any] | None:
    return _declared()[name][0] if name in _declared() else None


@cache
def _declared() -> dict[str, tuple[Policy[Any], Text]]:
    names = (f"{subjects.__name__}.{found.name}" for found in pkgutil.iter_modules(subjects.__path__))
    return {
        each.name: (each, module.TITLE)
        for module in map(importlib.import_module, names)
        for member in vars(module).values()
        for each in (member.by_language.values() if isinstance(member, BilingualText) else [member])
        if isinstance(each, Policy)
    }


def _written(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "" if value is None else str(value)
