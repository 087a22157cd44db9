"""Bills and penalties explained in words, for chat, console, API and PDF alike."""
