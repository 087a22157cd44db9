"""The workers that handle the inbox and drain the outbox."""
