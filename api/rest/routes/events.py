"""The feed of events."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, Line, Shown
from core.runtime import Runtime
from core.services.events.feed import read_events
from core.services.integration.api_keys import EVENTS

route = Routes("events", scope=EVENTS)

_Types = Annotated[
    Line, Field(description="Types or subjects, with commas.", examples=["reading,bill.issued"])
]
_Limit = Annotated[int, Field(ge=1, le=1000, description="How many events a page holds at most.")]


class FeedEvent(Shown):
    id: str = Field(description="Unique, and the same in the feed and in every webhook that carries it.")
    position: int = Field(description="Its place in the feed. Positions rise, with gaps.")
    type: str = Field(examples=["reading.recorded"])
    timestamp: datetime
    card: str | None
    by: str | None = Field(description="`customer`, `staff`, `api`, `operator` or `system`, where known.")
    data: dict[str, Any]


class Feed(Shown):
    items: list[FeedEvent]
    next: str | None = Field(description="The `cursor` of the following page; null when nothing waits.")
    cursor: str = Field(description="Keep it, and ask with it next time. It is never null.")
    latest: str = Field(description="The cursor of the feed's end, for a reader that starts now.")


@route("GET", "/events", role="supervisor")
async def list_events(
    runtime: Runtime, cursor: Cursor | None = None, limit: _Limit = PAGE, types: _Types | None = None
) -> Feed:
    """What has happened since the cursor, oldest first. No event ever appears behind a cursor."""
    chosen = [each.strip() for each in types.split(",")] if types else []
    page = await read_events(runtime, after=cursor or 0, limit=limit, types=chosen)
    return Feed(
        items=[FeedEvent.model_validate(event) for event in page.events],
        next=str(page.reached) if page.more else None,
        cursor=str(page.reached),
        latest=str(page.latest),
    )
