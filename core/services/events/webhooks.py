"""The receivers that the operator's settings name, the signing of what they get, and how far each has come.

The feed is their outbox: a receiver is a position in it, so a dead one holds up nobody else.
"""

import base64
import binascii
import hmac
import json
import re
from dataclasses import asdict, dataclass
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, SecretStr, TypeAdapter, ValidationError
from sqlalchemy import select, update

from core.refusals import Conflict, NotFound, Refusal
from core.services.events.feed import Event, checked_types, latest_position
from core.services.messaging.rehearsals import current_rehearsal
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.settings import Settings
from core.storage.audit import audit
from core.storage.queues import NOW
from core.storage.tables.events import webhook_states
from core.storage.transaction import Transaction
from locales import Text

# The seconds to wait after each failure in a row. The last repeats for ever, so nothing is given up.
RETRY_SECONDS = (5, 15, 60, 300, 900)
ALERT_AFTER_FAILURES = 4
_SECRET_BYTES = range(24, 65)
_STATE = webhook_states.c


class Receiver(BaseModel):
    """One entry of LUYS_WEBHOOKS. `secret` may hold two, parted by a space, while one replaces the other."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    name: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{1,40}$")]
    url: Annotated[str, Field(repr=False)]
    secret: SecretStr
    types: tuple[str, ...] = ()
    rehearsal: bool = False  # it gets events during a rehearsal too

    @property
    def keys(self) -> list[bytes]:
        secrets = self.secret.get_secret_value().split()
        return [base64.b64decode(each.removeprefix("whsec_"), validate=True) for each in secrets]

    def request(self, event: Event, *, sent_at: int) -> tuple[dict[str, str], bytes]:
        """Returns the headers and body that carry an event, signed as Standard Webhooks specifies."""
        payload = asdict(event) | {"timestamp": event.timestamp.isoformat().replace("+00:00", "Z")}
        body = json.dumps(payload, ensure_ascii=False).encode()
        signed = f"{event.id}.{sent_at}.".encode() + body
        signatures = (base64.b64encode(hmac.digest(key, signed, "sha256")).decode() for key in self.keys)
        return {
            "Content-Type": "application/json",
            "webhook-id": event.id,
            "webhook-timestamp": str(sent_at),
            "webhook-signature": " ".join(f"v1,{each}" for each in signatures),
        }, body


@dataclass(frozen=True, slots=True)
class Progress:
    position: int
    failures: int
    failing_since: float | None
    last_error: str | None
    is_due: bool


def receivers_in(settings: Settings) -> list[Receiver]:
    """Returns the receivers that the settings name, and refuses one that could not work."""
    if not settings.webhooks:
        return []
    try:
        receivers = TypeAdapter(list[Receiver]).validate_json(settings.webhooks.get_secret_value())
    except ValidationError as error:
        first = error.errors()[0]
        cause = ": ".join([*map(str, first["loc"][1:2]), first["msg"]])
        raise Refusal(Text("events.webhook.bad_setting", cause=cause)) from None
    for each in receivers:
        checked_types(each.types)
        if not _is_http_url(each.url):
            raise Refusal(Text("events.webhook.bad_url", name=each.name))
        if not _has_sound_secrets(each):
            raise Refusal(Text("events.webhook.bad_secret", name=each.name))
        if sum(other.name == each.name for other in receivers) > 1:
            raise Refusal(Text("events.webhook.name_twice", name=each.name))
    return receivers


def _is_http_url(written: str) -> bool:
    try:
        url = urlsplit(written)
        return bool(re.fullmatch(r"https?://\S+", written) and url.hostname and url.port != 0)
    except ValueError:
        return False


def _has_sound_secrets(receiver: Receiver) -> bool:
    try:
        return bool(receiver.keys) and all(len(key) in _SECRET_BYTES for key in receiver.keys)
    except (binascii.Error, ValueError):
        return False


async def is_held_back(tx: Transaction, receiver: Receiver) -> bool:
    """Tells whether a rehearsal keeps a receiver waiting, since another system may act on a trial bill."""
    return not receiver.rehearsal and await current_rehearsal(tx) is not None


async def enrol(tx: Transaction, name: str) -> None:
    """Starts a new receiver at the end of the feed. A known one keeps its place."""
    new = {"name": name, "position": await latest_position(tx), "failures": 0, "due": 0.0}
    await tx.execute(tx.insert(webhook_states).values(new).on_conflict_do_nothing())


async def progress_of(tx: Transaction, name: str, *, lock: bool = False) -> Progress | None:
    columns = _STATE.position, _STATE.failures, _STATE.failing_since, _STATE.last_error, _STATE.due <= NOW
    query = select(*columns).where(_STATE.name == name)
    row = (await tx.execute(query.with_for_update() if lock else query)).first()
    return Progress(*row) if row else None


async def record_attempt(tx: Transaction, name: str, *, began: int, reached: int, error: str | None) -> None:
    """Records how far delivery came, and any failure there. A lasting one raises an alert until it ends."""
    before = await progress_of(tx, name, lock=True)
    if before is None or before.position != began:
        return  # The operator has moved it meanwhile.
    if error is None or reached > began:
        await _carry_on(tx, name, before, reached)
        before = Progress(reached, 0, None, None, True)
    if error is None:
        return
    failures, since = before.failures + 1, before.failing_since or await tx.scalar(select(NOW))
    wait = RETRY_SECONDS[min(failures, len(RETRY_SECONDS)) - 1]
    await _save(tx, name, failures=failures, failing_since=since, last_error=error, due=NOW + wait)
    if failures >= ALERT_AFTER_FAILURES:
        text = Text("events.webhook.alert", name=name, cause=error)
        await raise_alert(tx, key=_alert_key(name, since), text=text, role="admin")


async def resume(tx: Transaction, name: str, *, after: int | None = None) -> int:
    """Has a receiver tried again at once: where it stands, or with the events after another position."""
    tx.actor.require("admin")
    if name not in {each.name for each in receivers_in(tx.settings)}:
        raise NotFound(Text("events.webhook.no_such", name=name), field="name")
    if after is not None and after > (latest := await latest_position(tx)):
        raise Conflict(Text("events.cursor_ahead", latest=str(latest)), field="after")
    await enrol(tx, name)
    before = await progress_of(tx, name, lock=True)
    assert before
    position = before.position if after is None else after
    await _carry_on(tx, name, before, position)
    await audit(tx, "webhook.resumed", name=name, before=before.position, after=position)
    return position


async def _carry_on(tx: Transaction, name: str, before: Progress, position: int) -> None:
    await _save(tx, name, position=position, failures=0, failing_since=None, last_error=None, due=0.0)
    if before.failing_since:
        await withdraw_alert(tx, key=_alert_key(name, before.failing_since))


async def _save(tx: Transaction, name: str, **values: Any) -> None:
    await tx.execute(update(webhook_states).where(_STATE.name == name).values(values))


def _alert_key(name: str, failing_since: float) -> str:
    return f"webhook:{name}:{failing_since:.3f}"
