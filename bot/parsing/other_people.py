"""Hearing a wish to share a card or to leave a group, for which the classifier has no topic."""

import re

from bot.parsing.spelling import Words, lexicon, skeletons_in

# A sentence is matched as one letter for each word. Any other word is a dot.
_LETTERS = lexicon(
    {
        "": Words(
            exact="i we my our the a to from of this how do please solar d ես իմ մեր եմ ենք է ոնց ինչպես "
            "գալ գամ գանք արևային я мы как из мой моя моему моей солнечной iz ya kak"
        ),
        "W": Words(
            exact="let allow want like can could ուզում թող թույլ կարող хочу пусть чтобы разрешить может "
            "hochu pust"
        ),
        "P": Words(
            "tenant lodger renter son daughter wife husband mother father relative someone",
            "վարձակալ վարձով կենվոր տղա որդի որդու աղջիկ աղջկա կին կնոջ ամուսին ամուսնու մայր հայր",
            "арендатор квартирант жилец жильц сын доч дочер жен муж мам",
        ),
        "S": Words(exact="see view տեսնի տեսնեն տեսնել видел видела видели видеть видит videl videt"),
        "H": Words(exact="share կիսվել поделиться"),
        "A": Words("access", "հասանելիություն", "доступ"),
        "B": Words("bill account card", "հաշիվ հաշվ քարտ", "счет счёт квитанци карт"),
        "L": Words(exact="leave quit exit դուրս լքել выйти выход покинуть vyjti viyti vyiti"),
        "G": Words("group", "խումբ խմբ", "групп"),
        # These make it a complaint, a refusal, or a matter of the meter or the tariff.
        "X": Words(
            "meter tariff stop",
            "հաշվիչ հաշվիչի սակագին սակագնային",
            "счётчик тариф тарифн",
            "no not t dont cannot vulnerable չեմ չի не нет ne անապահով",
        ),
    }.items()
)
_SHARES = re.compile(r"W.*P.?S.*B|W.*P.?B.?S|P.?W.?(S.*B|B.?S)|P.?A|A.?P|A.?B.?P|H.?B.{0,2}P|H.?P.?B|B.?H.?P")
_LEAVES_GROUP = re.compile(r"L.?G|GW?L")


def command_wished(sentence: str) -> str | None:
    """Returns `share` or `group` for a sentence that asks to share a card, or to leave a group."""
    letters = _as_letters(sentence)
    if "X" in letters:
        return None
    if _LEAVES_GROUP.search(letters):
        return "group"
    return "share" if _SHARES.search(letters) else None


def only_leaves_group(sentence: str) -> bool:
    """Tells whether it says that and nothing more, so that no word of it can be about a danger."""
    return _as_letters(sentence).replace("W", "") in ("LG", "GL")


def _as_letters(text: str) -> str:
    return "".join(_LETTERS.get(form, ".") for form in skeletons_in(text))
