"""What this process has handled and sent since it started."""

from prometheus_client import CollectorRegistry, Counter

COUNTERS = CollectorRegistry()

TURNS = Counter("luys_turns", "Attempts to handle a message.", ["channel", "result"], registry=COUNTERS)
SENDS = Counter("luys_sends", "Messages, or pieces, that a network accepted.", ["channel"], registry=COUNTERS)
SEND_FAILURES = Counter(
    "luys_send_failures", "Failed attempts to send.", ["channel", "cause"], registry=COUNTERS
)
