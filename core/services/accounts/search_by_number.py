"""Finding cards by a number that a caller gives in part: the card's, the phone's or the meter's."""

import re

from sqlalchemy import Text, func, literal, literal_column, select

from core.services.accounts.shared_meters import serial_key
from core.storage.accounts import ACCOUNTS, Account
from core.storage.tables.accounts import PHONE_ENDING, SERIAL_ENDING, accounts, meters
from core.storage.transaction import Transaction

_SEPARATORS = re.compile(r"[\s\-–.,()/*…№#+]")
_SERIAL = re.compile(r"[\w\-/. ]*[0-9][\w\-/. ]*")
_ENDING = 4
_LONGEST_NUMBER = 30
_STANDING = ACCOUNTS.where(accounts.c.withdrawn_at.is_(None))


async def with_number(tx: Transaction, written: str, *, limit: int) -> list[Account]:
    """Returns the cards of that number but for zeros in front, then those whose meter or phone ends so."""
    if len(written) > _LONGEST_NUMBER or not _SERIAL.search(written):
        return []
    digits = _SEPARATORS.sub("", written)
    queries = []
    if digits.isascii() and digits.isdecimal():
        bare = digits.lstrip("0")
        padded = [bare.zfill(length) for length in range(len(bare), _LONGEST_NUMBER)]
        queries.append(_STANDING.where(accounts.c.card.in_(padded)))
    if _SERIAL.fullmatch(written):
        queries.append(_STANDING.where(accounts.c.id.in_(await with_meter(tx, written))))
    if digits.isascii() and digits.isdecimal() and len(digits) >= _ENDING:
        same_ending = literal_column(PHONE_ENDING, Text) == digits[-_ENDING:]
        queries.append(_STANDING.where(same_ending, accounts.c.phone.endswith(digits)))
    found = [Account(*row) for query in queries for row in await tx.execute(query.limit(limit))]
    return list(dict.fromkeys(found))[:limit]


async def with_meter(tx: Transaction, written: str) -> list[int]:
    """Returns the cards that have had a meter whose serial is, or ends with, what is written."""
    bare = _SEPARATORS.sub("", written)
    forms = [literal(form, Text) for form in (written, bare, bare.zfill(_ENDING))]
    endings = [func.lower(func.substr(form, func.length(form) - (_ENDING - 1))) for form in forms]
    query = select(meters.c.account_id, meters.c.serial).where(
        literal_column(SERIAL_ENDING, Text).in_(endings), meters.c.withdrawn_at.is_(None)
    )
    whole, partly = [], []
    for account_id, serial in await tx.execute(query):
        known = _SEPARATORS.sub("", serial)
        if serial_key(known) == serial_key(bare):
            whole.append(account_id)
        elif len(bare) > _ENDING and known.lower().endswith(bare.lower()):
            partly.append(account_id)
    return whole or partly
