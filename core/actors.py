"""Who makes a change. The registration card must record it (§32)."""

from dataclasses import dataclass
from typing import Literal

from core.refusals import Forbidden
from locales import Text

Role = Literal["agent", "supervisor", "admin"]
ROLES: tuple[Role, ...] = ("agent", "supervisor", "admin")


@dataclass(frozen=True, slots=True)
class Actor:
    kind: Literal["customer", "staff", "api", "operator", "system"]
    name: str
    role: Role | None = None
    staff_id: int | None = None
    supplier_id: int | None = None  # of a supplier's API key, which has no role

    def may(self, role: Role) -> bool:
        return self.role is not None and ROLES.index(self.role) >= ROLES.index(role)

    def require(self, role: Role) -> None:
        if not self.may(role):
            raise Forbidden(Text("common.role_needed", role=Text(f"common.role.{role}")))

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


OPERATOR = Actor("operator", "command-line", "admin")
SYSTEM = Actor("system", "luys", "admin")
