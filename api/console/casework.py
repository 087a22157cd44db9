"""What a case's page shows to help answer it."""

from dataclasses import dataclass

from core.services.cases.records import Case
from core.services.casework.card_notes import CardNote, list_card_notes
from core.services.casework.claim_briefing import ClaimBriefing, claim_briefing
from core.services.casework.filled_answers import FilledAnswer, filled_answers
from core.services.casework.merging import merged_cases
from core.services.casework.ratings import rating_of
from core.storage.accounts import Account
from core.storage.transaction import Transaction
from locales import Language

_NOTES_SHOWN = 3


@dataclass(frozen=True, slots=True)
class CaseAids:
    answers: list[FilledAnswer]
    briefing: ClaimBriefing | None
    merged: list[Case]
    notes: list[CardNote]
    rating: int | None

    @property
    def draft(self) -> str | None:
        return self.briefing.draft if self.briefing else None


async def case_aids(tx: Transaction, *, case: Case, account: Account | None, language: Language) -> CaseAids:
    return CaseAids(
        answers=await filled_answers(tx, account=account, case=case, language=language)
        if case.is_open
        else [],
        briefing=await claim_briefing(tx, case=case) if case.is_open else None,
        merged=await merged_cases(tx, case),
        notes=await list_card_notes(tx, account_id=account.id, limit=_NOTES_SHOWN, struck=False)
        if account
        else [],
        rating=await rating_of(tx, case),
    )
