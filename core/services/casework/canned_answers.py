"""The canned answers that supervisors keep, each in both languages."""

from dataclasses import asdict, dataclass, replace

from sqlalchemy import select

from core.refusals import Conflict, NotFound
from core.services.cases.text_limits import LONGEST_FROM_STAFF
from core.services.casework.placeholders import check_placeholders
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.tables.casework import canned_answers
from core.storage.transaction import Transaction
from locales import Language, Text

_STARTERS = ("balance", "bill", "ask_photo", "ask_receipt", "last_reading", "looking_into_it", "no_answer")
_LONGEST_TITLE = 60
_MOST_IN_USE = 100  # Every page with a picker carries them all.


@dataclass(frozen=True, slots=True)
class CannedAnswer:
    name: str
    title_hy: str
    title_en: str
    text_hy: str
    text_en: str
    active: bool = True

    def title(self, language: Language) -> str:
        return self.title_hy if language == "hy" else self.title_en

    def text(self, language: Language) -> str:
        return self.text_hy if language == "hy" else self.text_en


def _starter(name: str) -> CannedAnswer:
    title, text = Text(f"canned.starter.{name}.title"), Text(f"canned.starter.{name}.text")
    return CannedAnswer(name, title.render("hy"), title.render("en"), text.render("hy"), text.render("en"))


async def list_canned_answers(tx: Transaction) -> list[CannedAnswer]:
    """Returns every canned answer, the retired ones too: the starters, then the others as they were added."""
    tx.actor.require("agent")
    stored = sorted(await tx.execute(select(canned_answers)), key=lambda row: (len(row.name), row.name))
    answers = {name: _starter(name) for name in _STARTERS} | {row.name: CannedAnswer(*row) for row in stored}
    return list(answers.values())


async def save_canned_answer(
    tx: Transaction, *, name: str | None = None, title_hy: str, title_en: str, text_hy: str, text_en: str
) -> CannedAnswer:
    """Adds a canned answer, or rewrites the one with that `name`."""
    tx.actor.require("supervisor")
    answer = CannedAnswer(
        name or "",
        title_hy=checked_text(title_hy, "title_hy", limit=_LONGEST_TITLE),
        title_en=checked_text(title_en, "title_en", limit=_LONGEST_TITLE),
        text_hy=checked_text(text_hy, "text_hy", limit=LONGEST_FROM_STAFF),
        text_en=checked_text(text_en, "text_en", limit=LONGEST_FROM_STAFF),
    )
    check_placeholders(answer.text_hy, field="text_hy")
    check_placeholders(answer.text_en, field="text_en")
    known = await _locked(tx)
    if name is not None:
        before = _named(known, name)
        return await _store(tx, replace(answer, active=before.active), known, "canned.changed", before)
    if same := next((each for each in known if replace(each, name="") == answer), None):
        return same
    # Rows are never deleted, so the count gives a new name.
    number = 1 + sum(each.name.isdigit() for each in known)
    return await _store(tx, replace(answer, name=str(number)), known, "canned.added")


async def set_canned_answer_active(tx: Transaction, *, name: str, active: bool) -> CannedAnswer:
    """Retires a canned answer, or brings it back."""
    tx.actor.require("supervisor")
    known = await _locked(tx)
    answer = replace(_named(known, name), active=active)
    return await _store(tx, answer, known, "canned.restored" if active else "canned.retired")


async def _locked(tx: Transaction) -> list[CannedAnswer]:
    await tx.lock("canned-answers")
    return await list_canned_answers(tx)


def _named(known: list[CannedAnswer], name: str) -> CannedAnswer:
    for answer in known:
        if answer.name == name:
            return answer
    raise NotFound(Text("canned.no_such_answer"), field="name")


async def _store(
    tx: Transaction,
    answer: CannedAnswer,
    known: list[CannedAnswer],
    action: str,
    before: CannedAnswer | None = None,
) -> CannedAnswer:
    if answer in known:
        return answer
    others = [each for each in known if each.active and each.name != answer.name] if answer.active else []
    if len(others) >= _MOST_IN_USE:
        raise Conflict(Text("canned.too_many", most=_MOST_IN_USE))
    for field in ("title_hy", "title_en"):
        if getattr(answer, field).casefold() in {getattr(each, field).casefold() for each in others}:
            raise Conflict(Text("canned.title_taken"), field=field)
    row = asdict(answer)
    await tx.execute(
        tx.insert(canned_answers).values(row).on_conflict_do_update(index_elements=["name"], set_=row)
    )
    await audit(
        tx,
        action,
        title={"hy": answer.title_hy, "en": answer.title_en},
        before=before and {"hy": before.text_hy, "en": before.text_en},
    )
    return answer
