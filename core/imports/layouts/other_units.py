"""Figures that a heading, a row of units or a title says are not plain drams or kWh."""

import re
from collections.abc import Collection, Sequence

from core.imports.columns import Column
from core.refusals import Refusal
from locales import Text

_CURRENCY = r"\b(?:usd|euro?s?|ru[br]|gbp|gel|chf|руб\w*|долл\w*|евро|դոլար\w*|եվրո\w*|ռուբլ\w*)\b|[$€₽£₾]"
_MULTIPLE = r"\b(?:тыс(?:яч\w*)?|млн|հազ(?:ար\w*)?|մլն|thousands?|millions?)\b"
_OTHER_SCALE = {
    "money": re.compile(
        rf"{_MULTIPLE}|^(?!.*(?:руб|драм|դրամ|dram|amd)).*\b(?:коп(?:е\w+)?|лум\w*|լումա\w*|lumas?|cents)\b",
        re.I,
    ),
    "energy": re.compile(rf"{_MULTIPLE}|\b(?:m?wh|м?вт[ ·*.]?ч|մ?վտ[ ·*.]?ժ)\b", re.I),
}
_OTHER_CURRENCY = re.compile(_CURRENCY, re.I)
_IN_A_TITLE = re.compile(
    rf"(?:валюта|արժույթ\w*|currency)(?: \w+)?[\s:՝`-]+(?:[0-9]{{3}}\W+)?(?:{_CURRENCY})|"
    rf"(?<![0-9] )(?<![0-9]){_MULTIPLE}\.? ?(?:ՀՀ )?(?:драм|դրամ|amd|drams?)\w*\W*$",
    re.I,
)
_IN_WORDS = re.compile("прописью|բառերով|in words", re.I)


def check_units(
    columns: Sequence[tuple[Column, str]], titles: Sequence[Sequence[str]], stated: Collection[str]
) -> None:
    """Refuses a file whose figures would need converting. Each column comes with its heading and unit.

    Templates often name a currency that their users do not mean, so naming the column overrules a currency
    or a title. It does not overrule the column's own scale.
    """
    for column, heading in columns:
        if (scale := _OTHER_SCALE.get(column.unit or "")) and scale.search(heading):
            raise Refusal(Text("layouts.units.scale", column=column.name, words=heading), field="file")
        if column.unit != "money" or column.name in stated:
            continue
        said = [heading] if _OTHER_CURRENCY.search(heading) else []
        lines = (" ".join(filter(None, row)) for row in titles)
        said += [line for line in lines if _IN_A_TITLE.search(line) and not _IN_WORDS.search(line)]
        if said:
            raise Refusal(
                Text("layouts.units.currency", column=column.name, words=said[0][:100]), field="file"
            )
