"""The second factor: an authenticator app's codes (TOTP), and recovery codes for a lost phone."""

import base64
import hmac
import secrets
import time

from pyotp import TOTP
from sqlalchemy import delete, select, update

from core.refusals import Conflict, Refusal
from core.services.policies.subjects.signing_in import SECOND_FACTOR_REQUIRED
from core.services.policies.values import policy_value
from core.services.staff.credentials import digest
from core.services.staff.members import StaffMember, end_sessions, forget_attempts, staff_by_name
from core.storage.audit import audit
from core.storage.tables.staff import second_factors
from core.storage.transaction import Transaction
from locales import Text

RECOVERY_CODES = 10
_RECOVERY_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # None looks like another.
_STEP_SECONDS = 30
_FACTOR = second_factors.c


def offered_secret(session_token: str) -> str:
    """Returns the secret that this session may enrol with. It is the same after a reload."""
    return base64.b32encode(hmac.digest(session_token.encode(), b"second factor", "sha256")[:20]).decode()


def enrolment_link(secret: str, *, name: str, issuer: str) -> str:
    return TOTP(secret, name=name, issuer=issuer.replace(":", " ")).provisioning_uri()


async def recovery_codes_left(tx: Transaction) -> dict[int, int]:
    """Returns, for each member who has a second factor, how many recovery codes are unused."""
    return {
        row[0]: len(row[1]) for row in await tx.execute(select(_FACTOR.staff_id, _FACTOR.recovery_digests))
    }


async def has_second_factor(tx: Transaction, member: StaffMember) -> bool:
    return bool(await tx.scalar(select(_FACTOR.staff_id).where(_FACTOR.staff_id == member.id)))


async def needs_code(tx: Transaction, member: StaffMember) -> bool:
    return await has_second_factor(tx, member) or await policy_value(tx, SECOND_FACTOR_REQUIRED)


async def enrol(tx: Transaction, member: StaffMember, *, secret: str, code: str) -> list[str]:
    """Gives the member this second factor in place of any other, and returns new recovery codes."""
    step = _step_of(secret, _typed(code))
    if step is None:
        raise Refusal(Text("factor.wrong_code"), field="code")
    codes = [
        "-".join("".join(secrets.choice(_RECOVERY_LETTERS) for _ in range(4)) for _ in range(4))
        for _ in range(RECOVERY_CODES)
    ]
    values = {"secret": secret, "last_step": step, "recovery_digests": [digest(_typed(one)) for one in codes]}
    row = tx.insert(second_factors).values(staff_id=member.id, **values)
    await tx.execute(row.on_conflict_do_update(index_elements=["staff_id"], set_=values))
    await end_sessions(tx, member)
    await audit(tx, "staff.second_factor", name=member.name)
    return codes


async def spend_code(tx: Transaction, member: StaffMember, code: str) -> None:
    """Accepts the app's code or a recovery code, each only once."""
    own = _FACTOR.staff_id == member.id
    factor = (await tx.execute(select(second_factors).where(own).with_for_update())).one()
    code = _typed(code)
    if (step := _step_of(factor.secret, code)) is not None:
        if step <= factor.last_step:
            raise Refusal(Text("factor.code_used"), field="code")
        await tx.execute(update(second_factors).where(own).values(last_step=step))
    elif digest(code) in factor.recovery_digests:
        left = [each for each in factor.recovery_digests if each != digest(code)]
        await tx.execute(update(second_factors).where(own).values(recovery_digests=left))
        await audit(tx, "staff.recovery_code", name=member.name)
    else:
        raise Refusal(Text("factor.wrong_code"), field="code")


async def reset_second_factor(tx: Transaction, *, name: str) -> StaffMember:
    """Takes away a member's second factor and signs them out, for one who has lost both phone and codes."""
    tx.actor.require("admin")
    member = await staff_by_name(tx, name)
    if not (await tx.execute(delete(second_factors).where(_FACTOR.staff_id == member.id))).rowcount:
        raise Conflict(Text("factor.has_none", name=member.name), field="name")
    await end_sessions(tx, member)
    await forget_attempts(tx, member.name)
    await audit(tx, "staff.second_factor_reset", name=member.name)
    return member


def _typed(code: str) -> str:
    return "".join(filter(str.isalnum, code.lower()))


def _step_of(secret: str, code: str) -> int | None:
    """Returns the half minute whose code this is, allowing one either way for a phone's clock."""
    now = int(time.time()) // _STEP_SECONDS  # The phone keeps real time, whatever `--now` says.
    for step in (now + 1, now, now - 1):
        if hmac.compare_digest(TOTP(secret).generate_otp(step).encode(), code.encode()):
            return step
    return None
