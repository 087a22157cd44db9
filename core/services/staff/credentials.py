"""Names, roles, passwords and tokens, as staff and API keys have them."""

import asyncio
import hashlib
import re
import secrets
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import NewType

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from core.actors import ROLES, Role
from core.refusals import Refusal
from locales import Text

LONGEST_NAME = 64
SHORTEST_PASSWORD = 10
LONGEST_PASSWORD = 200
_FEWEST_DIFFERENT_CHARACTERS = 5

PasswordHash = NewType("PasswordHash", str)

_hasher = PasswordHasher()
# Each hash takes 64 MB, so a flood of sign-ins waits here.
_hashing = ThreadPoolExecutor(max_workers=2, thread_name_prefix="passwords")


def checked_name(name: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", name).split())
    if len(name) > LONGEST_NAME or not re.fullmatch(r"\w[\w .@'-]*", name):
        raise Refusal(Text("staff.bad_name", longest=LONGEST_NAME), field="name")
    return name


def login_of(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def checked_role(role: str) -> Role:
    for known in ROLES:
        if role == known:
            return known
    raise Refusal(Text("staff.bad_role", roles=ROLES), field="role")


def digest(token: str) -> str:
    """Hashes a token for storing. Tokens are long and random, so a fast hash is enough."""
    return hashlib.sha256(_as_bytes(token)).hexdigest()


async def hash_password(password: str) -> PasswordHash:
    """Checks a new password and hashes it. It is slow on purpose: call it before opening a transaction."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        lengths = Text("staff.password_length", shortest=SHORTEST_PASSWORD, longest=LONGEST_PASSWORD)
        raise Refusal(lengths, field="password")
    if len(set(password)) < _FEWEST_DIFFERENT_CHARACTERS:
        raise Refusal(Text("staff.password_repetitive"), field="password")
    loop = asyncio.get_running_loop()
    return PasswordHash(await loop.run_in_executor(_hashing, _hasher.hash, _as_bytes(password)))


async def password_matches(password_hash: str | None, password: str) -> bool:
    """Tells whether a password matches its hash.

    With no hash it takes as long, so that timing does not tell which names exist.
    """

    def verify() -> bool:
        try:
            return _hasher.verify(password_hash or _hash_of_nothing(), _as_bytes(password))
        except VerificationError:
            return False

    return await asyncio.get_running_loop().run_in_executor(_hashing, verify)


@cache
def _hash_of_nothing() -> str:
    return _hasher.hash(secrets.token_bytes())


def _as_bytes(secret: str) -> bytes:
    return unicodedata.normalize("NFKC", secret).encode(errors="surrogatepass")
