"""A plant's kW and a list of cards, as people type them: `5,5 kW 0100002, 0100003 3`."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from bot.parsing.spelling import Words, skeleton
from bot.parsing.vocabulary import FILLERS, UNITS
from core.services.solar.applying import NamedPoint

# Five digits in a row are a card; a card with letters in it has a digit too.
_PIECE = re.compile(
    r"(?P<card>[0-9]{5,}(?:[/-][0-9]+)*(?![0-9])|[a-z]+-?[0-9]{3,}[a-z0-9-]*)"
    r"|(?P<kw>(?:(?<![\w])-)?[0-9]{1,4}(?:[.,][0-9]{1,3})?(?![0-9]))"
    r"|(?P<word>[^\W\d_]+)"
    r"|(?P<stray>(?<![\w])[.,](?=[0-9]{1,4}(?![0-9]))|[0-9])",
    re.IGNORECASE,
)
_ABOUT_A_PLANT = Words(
    "card plant capacity point member",
    "քարտ կայան հզորություն հզորությամբ կետ անդամ",
    "карт мощност",
    "app solar apply with իէա արևային դիմում",
)
_HARMLESS = {*FILLERS.skeletons(), *UNITS.skeletons(), *_ABOUT_A_PLANT.skeletons()}


@dataclass(frozen=True, slots=True)
class Written:
    """The kW and the cards that a message names.

    It is not `clear` if anything was left over: "12 panels" is no plant of 12 kW.
    """

    kw: Decimal | None
    points: list[NamedPoint]
    clear: bool


def parse_plants(text: str) -> Written:
    """Parses the cards and the plants' kW in a message.

    A small number before any card is the sender's own kW; after a card, that card's.
    """
    kw, points, clear = None, list[NamedPoint](), True
    for piece in _PIECE.finditer(text):
        if piece["card"]:
            points.append(NamedPoint(piece["card"]))
        elif piece["kw"]:
            number = Decimal(piece["kw"].replace(",", "."))
            if points and points[-1].installed_kw is None:
                points[-1] = replace(points[-1], installed_kw=number)
            elif not points and kw is None:
                kw = number
            else:
                clear = False
        elif piece["stray"] or skeleton(piece["word"]) not in _HARMLESS:
            clear = False
    return Written(kw, points, clear)
