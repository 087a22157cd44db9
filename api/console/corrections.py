"""A reading can change months that are billed already. Staff see by how much before it is kept."""

from api.console.routes import Rehearsed
from api.console.visit import Visit
from core.services.billing.corrections.differences import Correction
from locales import Text


def confirm_correction(visit: Visit, correction: Correction) -> None:
    figures = f"{correction.kwh} {correction.amount} {correction.penalty}"
    if (_moves_books(correction) or correction.blocked) and not visit.has_previewed(figures):
        raise Rehearsed(correction=correction, figures=figures)


def with_correction(done: Text, correction: Correction) -> Text:
    if not _moves_books(correction):
        return done
    return Text("console.correction.posted", done=done, amount=correction.amount)


def _moves_books(correction: Correction) -> bool:
    return bool(correction.months or correction.amount or correction.penalty)
