"""The e-mail channel, which only sends: writing a queued message as a letter, and handing it to SMTP."""
