"""Finding the offered answer in an applicant's own words: "for my home", «չունեմ»."""

from bot.parsing.commands import answer_in
from bot.parsing.spelling import Words, lexicon, skeletons_in

_MEANINGS = lexicon(
    {
        "": Words(
            exact="i it is s t a an the for my our we in to there one any have got use used as just only "
            "ես իմ մեր է ա համար այն դա для моего моей мой моя это у меня я его"
        ),
        "household": Words(
            "home house flat apartment household residence",
            "տուն բնակարան կենցաղային բնակելի",
            "дом квартир жиль",
            "live living residential domestic տան ապրելու բնակվելու բնակության жить живу",
        ),
        "skip": Words(exact="no none not don dont haven havent չունեմ չունենք չկա ոչ нет нету net netu"),
    }.items()
)


def application_answer_in(text: str) -> str | None:
    """Returns the answer, if the words say it and nothing else. So "not a home" is none."""
    meanings = {_MEANINGS.get(form) for form in skeletons_in(text)} - {""}
    return (meanings.pop() if len(meanings) == 1 else None) or answer_in(text)
