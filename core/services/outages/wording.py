"""An outage in words, the same in a notice and in the chat."""

from datetime import datetime

from core.rules.yerevan import YEREVAN, yerevan_date
from core.services.outages.records import Outage
from locales import Text


def moment(instant: datetime) -> Text:
    """Words a time with its day, since a notice may wait overnight and "today" would then mislead."""
    return Text("outage.moment", day=yerevan_date(instant), time=f"{instant.astimezone(YEREVAN):%H:%M}")


def describe(outage: Outage) -> Text:
    """Words how an outage stands: when it starts or started, why, and when it should end."""
    if outage.cancelled_at:
        return Text(f"outage.is.cancelled.{outage.kind}", start=moment(outage.starts_at))
    if outage.ended_at:
        return Text("outage.is.ended", end=moment(outage.ended_at))
    sentences = [Text(f"outage.is.{outage.status}.{outage.kind}", start=moment(outage.starts_at))]
    if outage.cause:
        sentences.append(Text("outage.is.caused_by", cause=outage.cause.rstrip(".։ ")))
    if outage.expected_end_at is None:
        sentences.append(Text("outage.is.no_estimate"))
    else:
        key = "outage.is.overdue" if outage.overdue else "outage.is.expected"
        sentences.append(Text(key, end=moment(outage.expected_end_at)))
    return Text("outage.sentences", sentences=sentences)


def about(news: Text, *, cards: str | None, area: str | None = None) -> Text:
    """Opens news with the card that it is about, or else the area."""
    if cards:
        return Text("outage.about_card", card=cards, news=news)
    return Text("outage.about_area", area=area, news=news) if area else news
