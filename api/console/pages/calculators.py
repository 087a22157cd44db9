"""Every calculation of `luys calc`, with a form that is drawn from its declaration. Nothing is stored."""

from api.console import calculator_forms as forms
from api.console.routes import Again, Menu, Pages, View
from api.console.visit import Visit
from core.refusals import Refusal
from core.rules.steps import Step
from core.services.calc.kinds import CALCULATIONS, calculate
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/calculators", role="agent", menu=Menu(Text("calc.title"), "billing", 95))
async def calculators_page(visit: Visit, _tx: Transaction) -> View:
    kind = _kind(visit)
    entries = forms.entries_of(kind)
    return View(
        "calculators.html",
        kinds=[(each, forms.title_of(each)) for each in CALCULATIONS],
        kind=kind,
        name=forms.title_of(kind),
        about=forms.about(kind),
        entries=entries,
        rows_to_draw=forms.rows_to_draw,
        is_filled=forms.is_filled,
        figures=None,
        steps=(),
    )


@pages.slow_act("/calculators", role="agent", on=calculators_page)
async def run_calculation(visit: Visit) -> Again:
    kind = _kind(visit)
    entries = forms.entries_of(kind)
    visit.form = forms.without_gaps(entries, visit.form)
    try:
        result = calculate(kind, forms.read_input(entries, visit.form, visit.language), visit.language)
    except Refusal as refusal:
        # A line of a list has no field of its own, so its refusal stands beside the list.
        whole = (refusal.field or "").partition(".")[0]
        if any(entry.name == whole and entry.shape in ("list", "pairs") for entry in entries):
            raise Refusal(refusal.text, field=whole) from None
        raise
    steps = [Step.from_json(each) for each in result["steps"]]
    return Again(figures=list(forms.figures_of(kind, result, visit.language)), steps=steps)


def _kind(visit: Visit) -> str:
    asked = visit.query.text("kind")
    return asked if asked in CALCULATIONS else next(iter(CALCULATIONS))
