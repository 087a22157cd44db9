"""Notifying customers, sending what is queued, and the record of messages."""
