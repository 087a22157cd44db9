"""Whether plants and a group qualify for APP status: the checks of §88.6."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.rules.errors import RuleError, refuse_negative
from core.rules.months import Month
from core.rules.parameters import parameter, whole_parameter
from core.rules.steps import Step, Value, step


@dataclass(frozen=True, slots=True, kw_only=True)
class Site:
    """A point named in an application. `installed_kw` is None where it has no plant."""

    card: str
    installed_kw: Decimal | None = None
    recorded_kw: Decimal | None = None  # of the plant that is being changed
    permitted_kw: Decimal | None = None
    reversible: bool = False
    in_another_group: bool = False
    consented: bool = True


@dataclass(frozen=True, slots=True)
class Check:
    """The result of one check of an application.

    `passed` is None where the records cannot tell, and staff must.
    """

    name: str
    provision: str
    passed: bool | None
    card: str | None = None
    limit: Value = None
    value: Value = None

    @property
    def step(self) -> Step:
        outcome = {True: "passed", False: "failed", None: "unknown"}[self.passed]
        return step(
            f"check_{self.name}_{outcome}", self.provision, card=self.card, limit=self.limit, value=self.value
        )


def check_application(sites: Sequence[Site], *, on: date) -> list[Check]:
    """Checks an application's points against the rules.

    The applicant's point comes first. Nothing is checked, or told, of a card until its holder consents.
    """
    if not sites or sites[0].installed_kw is None:
        raise RuleError("required", "installed_kw")
    if len({site.card for site in sites}) < len(sites):
        raise RuleError("repeated_card", "members")
    checks = []
    for site in sites:
        if not site.consented:
            checks.append(Check("consent", "88.4", False, site.card))
            continue
        checks.extend(_plant_checks(site, on))
        if len(sites) > 1 or site.in_another_group:
            checks.append(Check("one_group", "88.13", not site.in_another_group, site.card))
    if len(sites) > 1:
        total = sum((site.installed_kw or Decimal(0) for site in sites if site.consented), Decimal(0))
        limit = parameter("app.group_max_kw", on)
        checks.append(Check("group_kw", "88.2", total <= limit, None, limit, total))
    return checks


def check_member_change(*, last_change: Month | None, takes_effect: Month) -> Check:
    """Checks that enough months lie between two changes of a group's members.

    Both arguments are months from which a change holds.
    """
    months = whole_parameter("app.months_between_changes", takes_effect.start)
    earliest = takes_effect if last_change is None else last_change + months
    return Check("member_change", "88.14", takes_effect >= earliest, None, earliest, takes_effect)


def takes_effect(signed: date) -> Month:
    """Returns the month in which netting, or a change of members, starts: the one after signing."""
    return Month.of(signed) + 1


def _plant_checks(site: Site, on: date) -> Iterator[Check]:
    kw, permitted = site.installed_kw, site.permitted_kw
    if kw is None:
        return
    if kw <= 0:
        raise RuleError("not_positive", "installed_kw")
    refuse_negative(permitted_kw=permitted)
    # A recorded plant above the limit may only shrink.
    limit = max(parameter("app.plant_max_kw", on), site.recorded_kw or Decimal(0))
    yield Check("plant_kw", "88.2", kw <= limit, site.card, limit, kw)
    yield Check(
        "permitted_kw", "88.2", None if permitted is None else kw <= permitted, site.card, permitted, kw
    )
    yield Check("reversible", "88.6", site.reversible, site.card)
