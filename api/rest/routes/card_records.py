"""The papers that are kept with a card (§32, §78), and readings that the customer attends (§76)."""

import asyncio
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import File, Given, GivenDate, Line, Page, RecordId, Words, whole_list, written_as
from api.rest.shown.entries import Entered, EntryTakenBack
from api.rest.shown.sent_files import SentFile
from core.actors import Actor
from core.rules.yerevan import in_yerevan_unless_stated
from core.runtime import Runtime
from core.services.card_records import joint_readings, papers
from core.services.photos.files import LARGEST_FILE, take_in_file
from core.storage.accounts import Account
from core.storage.transaction import Transaction

route = Routes("accounts", scope="accounts")

_PAPERS, _JOINT = "/accounts/{card}/papers", "/accounts/{card}/joint-readings"
_MOMENT = r"^20[0-9]{2}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}(:[0-9]{2})?(Z|[+-][0-9]{2}:[0-9]{2})?$"


class NewCardPaper(Given):
    kind: papers.PaperKind = Field(description="`system_access` answers an open request, with `text` in it.")
    dated: GivenDate
    text: Words


class CardPaper(Entered):
    kind: str
    dated: date
    text: str
    file: SentFile | None


class NewJointReading(Given):
    at: Annotated[datetime, written_as(_MOMENT, datetime.fromisoformat, "2026-06-02T10:00")] = Field(
        description="On the 1st to the 3rd. With no offset it is Yerevan's time."
    )


class Attendance(Given):
    outcome: Literal["attended", "absent"]


class JointReading(Entered):
    at: datetime
    outcome: str | None


@route("GET", _PAPERS)
async def list_card_papers(tx: Transaction, account: Account) -> Page[CardPaper]:
    """Newest first."""
    return whole_list(CardPaper, await papers.list_papers(tx, account_id=account.id))


@route("POST", _PAPERS, status=201)
async def add_card_paper(tx: Transaction, account: Account, body: NewCardPaper) -> CardPaper:
    """Records a paper's particulars, without a file."""
    return CardPaper.model_validate(await papers.add_paper(tx, account=account, **dict(body)))


@route(
    "POST", "/accounts/{card}/upload-paper", status=201, upload_limit=LARGEST_FILE, renamed={"file": "body"}
)
async def upload_card_paper(
    runtime: Runtime,
    actor: Actor,
    account: Account,
    upload: Path,
    kind: papers.PaperKind,
    dated: GivenDate,
    text: Line,
    name: Line = "file",
) -> CardPaper:
    """The body is the file."""
    file = await take_in_file(runtime, name=name, content=await asyncio.to_thread(upload.read_bytes))
    async with runtime.write(actor) as tx:
        paper = await papers.add_paper(tx, account=account, kind=kind, dated=dated, text=text, file=file)
    return CardPaper.model_validate(paper)


@route("GET", f"{_PAPERS}/{{entry_id}}/file", media_types=("application/octet-stream",))
async def get_card_paper_file(tx: Transaction, account: Account, entry_id: RecordId) -> File:
    file, content = await papers.open_paper(tx, account=account, entry_id=entry_id)
    return File(file.filename, "application/octet-stream", content)


@route("POST", f"{_PAPERS}/{{entry_id}}/take-back", role="supervisor")
async def take_back_card_paper(
    tx: Transaction, account: Account, entry_id: RecordId, body: EntryTakenBack
) -> CardPaper:
    return CardPaper.model_validate(
        await papers.take_back_paper(tx, account=account, entry_id=entry_id, reason=body.reason)
    )


@route("GET", _JOINT)
async def list_joint_readings(tx: Transaction, account: Account) -> Page[JointReading]:
    """Newest first."""
    return whole_list(JointReading, await joint_readings.list_joint_readings(tx, account_id=account.id))


@route("POST", _JOINT, status=201)
async def agree_joint_reading(tx: Transaction, account: Account, body: NewJointReading) -> JointReading:
    """Tells the customer the time, in answer to any open request."""
    at = in_yerevan_unless_stated(body.at)
    return JointReading.model_validate(await joint_readings.agree_joint_reading(tx, account=account, at=at))


@route("POST", f"{_JOINT}/{{entry_id}}/record-attendance")
async def record_attendance(
    tx: Transaction, account: Account, entry_id: RecordId, body: Attendance
) -> JointReading:
    recorded = await joint_readings.record_attendance(
        tx, account=account, entry_id=entry_id, outcome=body.outcome
    )
    return JointReading.model_validate(recorded)


@route("POST", f"{_JOINT}/{{entry_id}}/take-back")
async def call_off_joint_reading(
    tx: Transaction, account: Account, entry_id: RecordId, body: EntryTakenBack
) -> JointReading:
    off = await joint_readings.call_off_joint_reading(
        tx, account=account, entry_id=entry_id, reason=body.reason
    )
    return JointReading.model_validate(off)
