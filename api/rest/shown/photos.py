"""A photo, and what was read from it."""

from datetime import datetime

from pydantic import Field

from api.rest.shapes import Shown, ShownNumber


class Photo(Shown):
    id: int
    received_at: datetime
    sent_by: str
    reading: ShownNumber | None = Field(
        description="Whole kWh, as the reader saw them. Never recorded unasked."
    )
    confident: bool
    zone: str | None = Field(description="day or night, if the display shows it.")
    advice: str | None = Field(
        description="What would help: closer, glare, blur or no_meter; or busy if unread."
    )
