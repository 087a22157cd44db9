"""Signing in and out. Sessions and wrong guesses are in the database, so every replica knows them."""

import secrets
from datetime import timedelta

from sqlalchemy import ColumnElement, Select, bindparam, delete, func, insert, select

from core.actors import Actor
from core.refusals import OverLimit, Refusal
from core.runtime import Runtime
from core.services.staff.credentials import digest, hash_password, login_of, password_matches
from core.services.staff.members import MEMBERS, StaffMember, find_staff, forget_attempts, set_password
from core.services.staff.second_factor import enrol, has_second_factor, needs_code, offered_secret, spend_code
from core.storage.audit import audit
from core.storage.changes import announce
from core.storage.tables.staff import sign_in_attempts, staff, staff_sessions
from core.storage.transaction import Transaction
from locales import Text

SESSIONS_TOPIC = "sessions"
SESSION_LASTS = timedelta(hours=12)
CODE_AWAITED = timedelta(minutes=15)
GUESS_MINUTES = 15
GUESSES_PER_NAME = 5
GUESSES_PER_ADDRESS = 50  # A whole call centre may share one address.

_SIGNED_IN = MEMBERS.join_from(staff_sessions, staff).where(
    staff_sessions.c.digest == bindparam("digest"),
    staff_sessions.c.expires_at > bindparam("now"),
    staff_sessions.c.awaits_code == bindparam("awaits_code"),
    staff.c.active,
)


async def sign_in(runtime: Runtime, *, name: str, password: str, address: str) -> str:
    """Checks a member's name and password, and returns the new session's token. It may await a code."""
    wrong = Refusal(Text("staff.wrong_sign_in"))
    member, password_hash = await _prove(runtime, name, password, address, wrong)
    async with runtime.write(member.actor) as tx:
        # The password may have been reset while it was being checked.
        if await tx.scalar(_hash_query(member).with_for_update(read=True)) != password_hash:
            raise wrong
        if await needs_code(tx, member):  # Wrong guesses still count, or the password would buy new ones.
            return await open_session(tx, member=member, awaits_code=True)
        return await _admit(tx, member, address)


async def finish_signing_in(
    runtime: Runtime, *, token: str, code: str, address: str
) -> tuple[str, list[str]]:
    """Checks the code that follows the password, enrolling a member who has no second factor yet.

    Returns the token of a full session, and the recovery codes of a new second factor.
    """
    async with runtime.write() as tx:
        member = await _still_awaiting_code(tx, token)
        if await has_second_factor(tx, member):
            await _count_guess(tx, digest(login_of(member.name)), address)
    async with runtime.write(member.actor) as tx:
        await tx.lock("sign-in")
        await _still_awaiting_code(tx, token)
        recovery_codes = []
        if await has_second_factor(tx, member):
            await spend_code(tx, member, code)
        else:
            recovery_codes = await enrol(tx, member, secret=offered_secret(token), code=code)
        await sign_out(tx, token)
        return await _admit(tx, member, address), recovery_codes


async def set_up_second_factor(
    runtime: Runtime, actor: Actor, *, token: str, current: str, code: str, address: str
) -> tuple[str, list[str]]:
    """Enrols the member who is signed in, and ends their sessions. Returns a new token and recovery codes."""
    wrong = Refusal(Text("staff.wrong_password"), field="current")
    member, _ = await _prove(runtime, actor.name, current, address, wrong)
    async with runtime.write(actor) as tx:
        recovery_codes = await enrol(tx, member, secret=offered_secret(token), code=code)
        await forget_attempts(tx, member.name)
        return await open_session(tx, member=member), recovery_codes


async def change_password(
    runtime: Runtime, actor: Actor, *, current: str, password: str, address: str
) -> str:
    """Changes the member's own password.

    It ends the member's sessions, and returns the token of a new one.
    """
    password_hash = await hash_password(password)
    await _prove(
        runtime, actor.name, current, address, Refusal(Text("staff.wrong_password"), field="current")
    )
    async with runtime.write(actor) as tx:
        return await open_session(
            tx, member=await set_password(tx, name=actor.name, password_hash=password_hash)
        )


async def open_session(
    tx: Transaction, *, member: StaffMember, awaits_code: bool = False, lasts: timedelta = SESSION_LASTS
) -> str:
    """Opens a session and returns its token. It is for a caller that has made sure who this is."""
    token = secrets.token_urlsafe(32)
    await tx.execute(delete(staff_sessions).where(staff_sessions.c.expires_at <= tx.now))
    await tx.execute(
        insert(staff_sessions).values(
            digest=digest(token),
            staff_id=member.id,
            expires_at=tx.now + (CODE_AWAITED if awaits_code else lasts),
            awaits_code=awaits_code,
        )
    )
    return token


async def signed_in_member(tx: Transaction, token: str) -> StaffMember | None:
    return await _member(tx, token, awaits_code=False)


async def member_awaiting_code(tx: Transaction, token: str) -> StaffMember | None:
    return await _member(tx, token, awaits_code=True)


async def sign_out(tx: Transaction, token: str) -> None:
    await tx.execute(delete(staff_sessions).where(staff_sessions.c.digest == digest(token)))
    announce(tx, SESSIONS_TOPIC)


async def _member(tx: Transaction, token: str, *, awaits_code: bool) -> StaffMember | None:
    session = {"digest": digest(token), "now": tx.now, "awaits_code": awaits_code}
    row = (await tx.execute(_SIGNED_IN, session)).first()
    return StaffMember(*row) if row else None


async def _still_awaiting_code(tx: Transaction, token: str) -> StaffMember:
    if member := await member_awaiting_code(tx, token):
        return member
    raise Refusal(Text("factor.start_again"))


async def _admit(tx: Transaction, member: StaffMember, address: str) -> str:
    await forget_attempts(tx, member.name)
    await audit(tx, "staff.sign_in", address=address)
    return await open_session(tx, member=member)


async def _prove(
    runtime: Runtime, name: str, password: str, address: str, wrong: Refusal
) -> tuple[StaffMember, str]:
    async with runtime.write() as tx:
        await _count_guess(tx, digest(login_of(name)), address)
        member = await find_staff(tx, name)
        password_hash = await tx.scalar(_hash_query(member)) if member and member.active else None
    if not await password_matches(password_hash, password) or member is None or password_hash is None:
        raise wrong
    return member, password_hash


def _hash_query(member: StaffMember) -> Select[str]:
    return select(staff.c.password_hash).where(staff.c.id == member.id)


async def _count_guess(tx: Transaction, login_digest: str, address: str) -> None:
    attempt = sign_in_attempts.c

    async def guesses(whose: ColumnElement[bool]) -> int:
        return int(await tx.scalar(select(func.count()).where(whose)))

    await tx.lock("sign-in")
    await tx.execute(delete(sign_in_attempts).where(attempt.at <= tx.now - timedelta(minutes=GUESS_MINUTES)))
    if (
        await guesses(attempt.login_digest == login_digest) >= GUESSES_PER_NAME
        or await guesses(attempt.address == address) >= GUESSES_PER_ADDRESS
    ):
        raise OverLimit(Text("staff.too_many_guesses", minutes=GUESS_MINUTES))
    await tx.execute(insert(sign_in_attempts).values(login_digest=login_digest, address=address, at=tx.now))
