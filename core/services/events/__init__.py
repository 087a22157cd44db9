"""The feed of events for other systems, and the webhooks that push it."""
