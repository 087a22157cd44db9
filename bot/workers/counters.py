"""What this process has handled and sent since it started, and what it last heard from Telegram."""

from prometheus_client import CollectorRegistry, Counter, Gauge

COUNTERS = CollectorRegistry()

TURNS = Counter("luys_turns", "Attempts to handle a message.", ["channel", "result"], registry=COUNTERS)
SENDS = Counter("luys_sends", "Messages, or pieces, that a network accepted.", ["channel"], registry=COUNTERS)
SEND_FAILURES = Counter(
    "luys_send_failures", "Failed attempts to send.", ["channel", "cause"], registry=COUNTERS
)
SENDS_QUEUED = Counter(
    "luys_sends_queued",
    "Messages, or pieces, that a gateway could only queue.",
    ["channel"],
    registry=COUNTERS,
)

# With a label, they are left out while Telegram is off.
TELEGRAM_UP = Gauge("luys_telegram_up", "Whether updates can reach Luys.", ["mode"], registry=COUNTERS)
TELEGRAM_PENDING = Gauge(
    "luys_telegram_pending_updates", "Updates that wait at Telegram.", ["mode"], registry=COUNTERS
)
TELEGRAM_LAST_ERROR = Gauge(
    "luys_telegram_last_error_timestamp_seconds", "When the webhook last failed.", ["mode"], registry=COUNTERS
)
