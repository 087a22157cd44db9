"""Declaring pages. A module in `api.console.pages` with `pages = Pages()` is found by itself."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from core.actors import Role
from core.storage.transaction import Transaction
from locales import Text

PREFIX = "/console"

Handler = TypeVar("Handler", bound=Callable[..., Awaitable[Any]])
# "work" is for what cannot wait, and is a row of its own on a phone: keep it short. "checks" are lists to
# work through. The menu folds the others away. "card" is a tab of the customer page.
Section = Literal["work", "checks", "billing", "oversight", "settings", "card"]


class View:
    """A template and its values."""

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values


class Again:
    """An act's answer that shows the form's page once more.

    It has what was typed, and these further values: a preview, or a secret.
    """

    def __init__(self, **values: Any) -> None:
        self.values = values


class Rehearsed(Exception):
    """An act's answer like `Again`, but whatever the act has written is taken back.

    It is a preview made by the real thing.
    """

    def __init__(self, **values: Any) -> None:
        super().__init__()
        self.values = values


@dataclass(frozen=True)
class Done:
    """An act's answer that says it is done, on the form's page or on the one at `path`."""

    message: Text
    path: str | None = None


@dataclass(frozen=True)
class Menu:
    """A page's entry in the navigation."""

    label: Text
    section: Section
    order: int
    count: Callable[[Transaction], Awaitable[int]] | None = None
    key: str | None = None  # the Latin letter that opens it


@dataclass(frozen=True)
class Route:
    method: Literal["GET", "POST"]
    path: str
    role: Role | None  # None: before signing in
    handler: Callable[..., Awaitable[Any]]
    in_transaction: bool
    page: "Route | None" = None  # where a form stands
    menu: Menu | None = None


# By handler, so that a form can stand on another module's page.
_PAGES: dict[Callable[..., Any], Route] = {}


class Pages:
    """The routes of one part of the console.

    Every route names the least role that may use it. Paths leave out /console.
    """

    def __init__(self) -> None:
        self.routes: list[Route] = []

    def page(self, path: str, *, role: Role | None, menu: Menu | None = None) -> Callable[[Handler], Handler]:
        """Declares a page that only reads. Its handler is `(visit, tx) -> View`, or redirects."""
        return self._declare(lambda handler: Route("GET", path, role, handler, True, menu=menu))

    def download(self, path: str, *, role: Role) -> Callable[[Handler], Handler]:
        """Declares a download. Its handler is `(visit) -> StreamResponse`."""
        return self._declare(lambda handler: Route("GET", path, role, handler, False))

    def act(self, path: str, *, role: Role, on: Callable[..., Any]) -> Callable[[Handler], Handler]:
        """Declares the act of a form on the page `on`.

        Its handler is `(visit, tx) -> Done | Again`. Sent twice, it is done once.
        """
        return self._declare(lambda handler: Route("POST", path, role, handler, True, _PAGES[on]))

    def slow_act(
        self, path: str, *, role: Role | None, on: Callable[..., Any]
    ) -> Callable[[Handler], Handler]:
        """Declares a slow act of a form on the page `on`.

        Its handler is `(visit) -> Done | Again | Response`. It opens its own transactions, and must be safe
        to repeat.
        """
        return self._declare(lambda handler: Route("POST", path, role, handler, False, _PAGES[on]))

    def _declare(self, route_for: Callable[[Handler], Route]) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            self.routes.append(route := route_for(handler))
            _PAGES[handler] = route
            return handler

        return declare
