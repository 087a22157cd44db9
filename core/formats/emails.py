"""E-mail addresses, in the one form in which they are stored and put into headers."""

import re

# Narrower than the standard, which allows quotes, comments and what would read as an encoded word.
_MAILBOX = re.compile(r"[a-z0-9_][a-z0-9_+'-]*(\.[a-z0-9_+'-]+)*")
_DOMAIN = re.compile(r"([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z][a-z0-9-]*[a-z0-9]")
_LONGEST, _LONGEST_MAILBOX = 254, 64


def normalise_email(written: str) -> str | None:
    """Returns the address in lower-case ASCII, or None if the text is not exactly one address."""
    mailbox, _, domain = written.strip().lower().partition("@")
    if len(mailbox) > _LONGEST_MAILBOX or len(domain) > _LONGEST:
        return None
    try:
        domain = domain.encode("idna").decode()
    except UnicodeError:
        return None
    address = f"{mailbox}@{domain}"
    is_sound = len(address) <= _LONGEST and _MAILBOX.fullmatch(mailbox) and _DOMAIN.fullmatch(domain)
    return address if is_sound else None


def inbox_of(address: str) -> str:
    """Returns an address without the dots and `+tag` by which one inbox can have many spellings."""
    mailbox, _, domain = address.partition("@")
    return f"{mailbox.partition('+')[0].replace('.', '')}@{domain}"
