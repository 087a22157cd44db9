"""Applying for a contract (§39, §40). It never looks the premises up, and so tells nothing of them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import insert, select, update

from core.refusals import Conflict, OverLimit, Refusal
from core.rules.contracts import Use, papers_for
from core.services.cases.customer_acts import add_message
from core.services.cases.filing import Applicant, open_case
from core.services.cases.records import Case, lock_case, lock_open_case
from core.services.cases.text_limits import LONGEST_FROM_A_CUSTOMER, checked_case_text
from core.services.contracts.applications import applications_of, move_in_of
from core.services.contracts.papers import FILES_OF_A_PAPER, Identity, PaperFile, attach_files
from core.services.identity.phone_codes import checked_phone, redeem_phone_code, send_phone_code
from core.services.validation import checked_text
from core.storage.tables.contracts import move_ins, papers
from core.storage.transaction import Transaction
from locales import Language, Text

OPEN_APPLICATIONS = 3
NUMBERS = ("id_number", "social_number", "tax_number", "bank_account")
OPTIONAL = ("social_number", "bank_account")

_PURPOSE = "move_in"
_LONGEST_ANSWER = 200
_FORMS = {
    "id_number": re.compile(r"(?=.*[0-9])\w{5,20}"),
    "social_number": re.compile(r"[0-9]{10}"),
    "tax_number": re.compile(r"[0-9]{8}"),
    "bank_account": re.compile(r"[0-9]{12,20}"),
}
_LONG_NUMBER = re.compile(r"[0-9](?:[ -]?[0-9]){5,}")


@dataclass(frozen=True, slots=True)
class Acceptance:
    """The applicant's answers and files, by the names that `questions` gives. It may be unfinished."""

    answers: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, Sequence[PaperFile]] = field(default_factory=dict)

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "Acceptance":
        files = {kind: [PaperFile(**each) for each in some] for kind, some in stored["files"].items()}
        return cls(stored["answers"], files)

    @property
    def use(self) -> Use:
        written = self.answers.get("use")
        return (
            "business"
            if written == "business"
            else "high_voltage"
            if written == "high_voltage"
            else "household"
        )

    @property
    def occupancy(self) -> bool:
        return self.use == "household" and self.answers.get("right") == "occupancy"

    @property
    def papers(self) -> tuple[str, ...]:
        return papers_for(self.use, occupancy=self.occupancy)

    @property
    def questions(self) -> tuple[str, ...]:
        """Returns all that this applicant is asked, in order."""
        if self.use == "household":
            own = ["id_number", "social_number", "bank_account", "right"]
        else:
            own = ["tax_number", "bank_account", *(["responsible"] if self.use == "high_voltage" else [])]
        return ("premises", "use", "name", *own, *self.papers, "phone")

    @property
    def missing(self) -> list[str]:
        return [name for name in self.questions if name not in self.answers and not self.files.get(name)]


def checked_answer(name: str, written: str) -> str:
    """Returns a typed answer as it is stored, or refuses it. No refusal repeats what was typed."""
    text = checked_text(" ".join(written.split()), name, limit=_LONGEST_ANSWER)
    if name == "phone":
        return checked_phone(text)
    if name in _FORMS:
        text = re.sub(r"[ ./№-]", "", text).upper()
        fits = bool(_FORMS[name].fullmatch(text))
    else:
        fits = sum(map(str.isalnum if name == "premises" else str.isalpha, text)) >= 3
    if not fits:
        raise Refusal(Text(f"movein.bad.{name}"), field=name)
    return text


async def check_may_apply(tx: Transaction, *, person_id: int, premises: str = "") -> None:
    waiting = await applications_of(tx, person_id=person_id)
    for case in waiting:
        if (await move_in_of(tx, case)).premises.casefold() == premises.casefold():
            raise Conflict(Text("movein.already_applied", number=case.number))
    if len(waiting) >= OPEN_APPLICATIONS:
        raise OverLimit(Text("movein.too_many_open", count=len(waiting)))


async def request_code(
    tx: Transaction, *, person_id: int, acceptance: Acceptance, language: Language
) -> None:
    await check_may_apply(tx, person_id=person_id, premises=acceptance.answers["premises"])
    phone, act = acceptance.answers["phone"], Text("movein.act")
    await send_phone_code(tx, phone=phone, purpose=_PURPOSE, act=act, language=language)


async def submit_application(
    tx: Transaction, *, person_id: int, acceptance: Acceptance, code: str, language: Language
) -> Case | None:
    """Files a finished acceptance as a case of the applicant's own. Returns None for a wrong code."""
    if acceptance.missing:
        raise Refusal(Text("movein.unfinished"), field=acceptance.missing[0])
    answers = {name: text for name, text in acceptance.answers.items() if name in acceptance.questions}
    await check_may_apply(tx, person_id=person_id, premises=answers["premises"])
    if not await redeem_phone_code(tx, phone=answers["phone"], purpose=_PURPOSE, code=code):
        return None
    summary = Text("movein.case_text", premises=answers["premises"], use=Text(f"movein.use.{acceptance.use}"))
    case = await open_case(
        tx,
        account=Applicant(person_id, answers["name"], answers["phone"]),
        kind="move_in",
        text=summary.render(language),
        received=tx.sent_on,
    )
    row = {
        "premises": answers["premises"],
        "use": acceptance.use,
        "occupancy": acceptance.occupancy,
        "responsible": answers.get("responsible", ""),
        "identity": {name: answers[name] for name in NUMBERS if name in answers},
    }
    await tx.execute(insert(move_ins).values(case_id=case.id, language=language, **row))
    application = await move_in_of(tx, case)
    for kind in acceptance.papers:
        await attach_files(tx, application, kind, acceptance.files[kind])
    return case


async def returned_acceptance(tx: Transaction, *, person_id: int) -> tuple[Case, Acceptance] | None:
    """Returns the person's last application, to be corrected and sent again, if it was returned."""
    latest = next(iter(await applications_of(tx, person_id=person_id, only_open=False)), None)
    if latest is None or latest.status != "returned":
        return None
    row = (await tx.execute(select(move_ins).filter_by(case_id=latest.id))).one()
    answers = {name: row.identity[name] for name in NUMBERS if name in row.identity}
    answers |= {"premises": row.premises, "use": row.use, "name": latest.customer}
    answers |= {"phone": latest.applicant_phone, "right": "occupancy" if row.occupancy else "title"}
    if row.responsible:
        answers["responsible"] = row.responsible
    files: dict[str, list[PaperFile]] = {}
    for paper in await tx.execute(select(papers).filter_by(case_id=latest.id).order_by(papers.c.id)):
        files.setdefault(paper.kind, []).append(PaperFile(paper.digest, paper.ending))
    return latest, Acceptance(answers, files)


async def add_reply(tx: Transaction, *, case: Case, text: str) -> Case:
    """Adds the applicant's words to the case. A long number in them is kept with their identity instead."""
    text = checked_case_text(text, field="text", longest=LONGEST_FROM_A_CUSTOMER)
    case = await lock_case(tx, case)
    if (shown := _LONG_NUMBER.sub("••••••", text)) != text:
        stored = await tx.scalar(select(move_ins.c.identity).filter_by(case_id=case.id))
        replies = [*Identity(**stored).replies, text]
        await tx.execute(
            update(move_ins).filter_by(case_id=case.id).values(identity=stored | {"replies": replies})
        )
    return await add_message(tx, case=case, text=shown)


async def add_paper(tx: Transaction, *, case: Case, kind: str, files: Sequence[PaperFile]) -> Case:
    """Adds further files of a paper that §40 allows, and tells staff."""
    application = await move_in_of(tx, await lock_open_case(tx, case))
    # Twice the first sending, so that a whole paper can be sent anew.
    if sum(paper.kind == kind for paper in application.papers) + len(files) > 2 * FILES_OF_A_PAPER:
        raise OverLimit(Text("movein.too_many_files", count=2 * FILES_OF_A_PAPER))
    await attach_files(tx, application, kind, files)
    said = Text("movein.paper_added", paper=Text(f"movein.name.{kind}"))
    return await add_message(tx, case=case, text=said.render(application.language))
