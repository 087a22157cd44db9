"""What staff enter on a card and can take back."""

from datetime import datetime

from api.rest.shapes import Given, Shown, Words


class Entered(Shown):
    id: int
    entered_at: datetime
    entered_by: str
    taken_back_at: datetime | None
    taken_back_by: str | None
    taken_back_because: str | None


class EntryTakenBack(Given):
    reason: Words
