"""Finding the command, the card and the arguments in a message."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from bot.parsing.comparisons import COMPARING_WORDS
from bot.parsing.cues import doubts_figures
from bot.parsing.months import MONTH_NUMBERS
from bot.parsing.spelling import Words, lexicon, skeleton, skeletons_in, tokens
from bot.parsing.vocabulary import (
    AFTER_A_SUBJECT,
    ALONE,
    ANSWER_WORDS,
    APP_ACTS,
    COURTESIES,
    FILLERS,
    GENERAL,
    NEGATIONS,
    POLITE,
    REGISTER_WORDS,
    STATEMENTS,
    UNITS,
    WITH_DETAILS,
)

_FILLERS = set(FILLERS.skeletons())
_NEGATIONS = set(NEGATIONS.skeletons())
_ANSWERS = lexicon(ANSWER_WORDS.items())
_APP_ACTS = set(lexicon(APP_ACTS.items()))
_POLITE = set(POLITE.skeletons())
_AFTER_A_SUBJECT = set(AFTER_A_SUBJECT.skeletons())
_UNITS = set(UNITS.skeletons())
# Beside one of these, the word has its everyday sense: "payment link", «կապել օպերատորի հետ».
_OUTWEIGHED_BY = {"link": {"pay", "operator"}, "share": {"pay"}, "join": {"operator"}, "status": {"outage"}}
_AMONG_FIGURES = {*lexicon(REGISTER_WORDS.items()), *UNITS.skeletons(), "t", "т"}
_AMONG_MONTHS = {*MONTH_NUMBERS, *COMPARING_WORDS, "t", "so"}
_WORDS_IN_A_SWITCH = 3
_BOT_NAME = re.compile(r"^(/\w+)@\w+")
_EMAIL_IN_TWO = re.compile(r"^(e|էլ)[-.․ ]{1,2}(?=(?:mail|փոստ)(?:\s|$))", re.IGNORECASE)
_CHUNK = re.compile(r"[^\s,;:։՝№#]+")
_JOINED_ON = re.compile(r"(\w+)[/*+-]")
_AROUND = " \t\r\n,;:.!?։՝-–—"
_SHORTEST_CARD = 5
_WORDS_IN_A_STATEMENT = 2


@dataclass(frozen=True, slots=True)
class Request:
    command: str | None
    arguments: str = ""
    card: str | None = None  # a card that the sender holds
    other_card: bool = False  # the command came after a card number that is not theirs
    bare: bool = False  # nothing was written but the command and polite words


@dataclass(frozen=True, slots=True)
class _Word:
    start: int
    end: int
    command: str | None


class CommandFinder:
    def __init__(self, words: Iterable[tuple[str, Words]], *, free_text: Collection[str]) -> None:
        words = list(words)
        self._commands = lexicon(words)
        self._dictionary_forms = {form for _, spellings in words for form in spellings.dictionary_forms()}
        self._free_text = free_text

    def find(self, message: str, cards: Collection[str] = ()) -> Request:
        card, text = self._leading_card(_tidied(message), cards)
        words = self._words(text)
        meaningful = [word for word in words if word.command not in COURTESIES]
        chosen = _choose(meaningful or words)
        if chosen and chosen.command in self._free_text:
            return self._with_free_text(text, meaningful, chosen, card)
        if card is None and (named := next((c for c in _CHUNK.finditer(text) if c[0] in cards), None)):
            found = self.find(f"{text[: named.start()]} {text[named.end() :]}")
            return Request(found.command, found.arguments, named[0], bare=found.bare)
        if chosen is None:
            return Request(None, text.strip(), card)
        arguments = text
        for word in reversed(words):
            if word.command:
                arguments = f"{arguments[: word.start]} {arguments[word.end :]}"
        # "12345 reading" is a reading, but in "12345 READ 67" the first number can only be a card.
        other_card = _after_a_card(text, chosen) and (
            chosen.command != "read" or any(map(str.isdigit, text[chosen.end :]))
        )
        return Request(chosen.command, arguments.strip(" /"), card, other_card, bare=len(meaningful) <= 1)

    def is_exact(self, message: str, request: Request) -> bool:
        """Tells whether the message is the command that `find` saw in it, and no sentence with its word."""
        command = request.command
        if command is None or message.startswith("/"):
            return command is not None
        forms = _forms(message.replace(request.card, " ", 1) if request.card else message)
        arguments = _AMONG_FIGURES if command in ("read", "app", "card", *COURTESIES) else _AMONG_MONTHS
        strange = sum(not self._is_known(form) and form not in arguments for form in forms)
        after = self._after_the_lead(forms, command)
        if self.commands_in(message) & _OUTWEIGHED_BY.get(command, set()):
            return False
        if command in WITH_DETAILS:
            return not strange or (after is not None and _are_details(command, after, strange))
        if command in self._free_text:
            leads = after is not None and _AFTER_A_SUBJECT.isdisjoint(after[:1])
            return leads or not (request.arguments or strange or "cancel" in self.commands_in(message))
        if command in ("read", "phone") and any(map(str.isdecimal, forms)):
            opens = after is not None and (
                _digits_in(after) >= _SHORTEST_CARD if command == "phone" else _digits_in(after[:1]) > 0
            )
            return (opens or not strange) and not doubts_figures(message)
        if command == "pay" and after and (after[0] in _AFTER_A_SUBJECT or after[0].isdecimal()):
            return False  # «վճարել եմ» is "I have paid".
        if command in ALONE and command not in ("cancel", "unlink"):
            # These change a setting at once, and "en" is also the Armenian for "are".
            others = [form for form in forms if form not in self._commands and form not in {*_POLITE, "in"}]
            return not strange and (not others or (after is not None and len(forms) <= _WORDS_IN_A_SWITCH))
        return not strange

    def has_prose(self, message: str) -> bool:
        """Tells whether the message holds a word that is no command, argument or plain answer."""
        return not answer_in(message) and any(
            not self._is_known(form) and form not in _AMONG_FIGURES and form not in _AMONG_MONTHS
            for form in _forms(message)
        )

    def commands_in(self, message: str) -> set[str]:
        return {self._commands[form] for form in _forms(message) if form in self._commands}

    def _is_known(self, form: str) -> bool:
        return form.isdecimal() or form in self._commands or form in _FILLERS

    def _after_the_lead(self, forms: list[str], command: str) -> list[str] | None:
        """Returns the words after the command word, if it opens the message in its dictionary form."""
        for at, form in enumerate(forms):
            if self._commands.get(form) == command:
                return forms[at + 1 :] if form in self._dictionary_forms else None
            if not (form.isdecimal() or form in _POLITE or self._commands.get(form) in ("card", *COURTESIES)):
                break
        return None

    def _words(self, text: str) -> list[_Word]:
        forms = ((token, skeleton(token[0])) for token in tokens(text))
        return [
            _Word(*token.span(), self._commands.get(form))
            for token, form in forms
            if form not in _FILLERS or form in self._commands
        ]

    def _leading_card(self, text: str, cards: Collection[str]) -> tuple[str | None, str]:
        first, second, *_ = *_CHUNK.finditer(text), None, None
        if first and first[0].rstrip(".") in cards:
            return first[0].rstrip("."), text[first.end() :].lstrip(_AROUND)
        if (joined := _JOINED_ON.match(text)) and joined[1] in cards:
            return joined[1], text[joined.end() :]
        if first and second and second[0] in cards and self._commands.get(skeleton(first[0])) == "card":
            return second[0], text[second.end() :].lstrip(_AROUND) or first[0]
        return None, text

    def _with_free_text(self, text: str, words: list[_Word], chosen: _Word, card: str | None) -> Request:
        # Armenian has a two-word name for a claim, դիմում-բողոք.
        others = [word for word in words if word.command != chosen.command]
        if others and all(word.command == "status" for word in others):
            return Request("status", "", card)
        if _after_a_card(text, chosen):
            return Request(chosen.command, "", card, other_card=True)
        if not others:
            return Request(chosen.command, "", card, bare=True)
        if others[0].start < chosen.start and chosen.command in STATEMENTS:
            return Request(chosen.command, text if len(others) >= _WORDS_IN_A_STATEMENT else "", card)
        end = chosen.end
        for word in words:
            if word.command == chosen.command and text[end : word.start] == "-":
                end = word.end
        rest = text[end:].lstrip(_AROUND.replace("-", "").replace(".", ""))
        return Request(chosen.command, re.sub(r"^[-.]+(?!\d)\s*", "", rest), card)


def _forms(message: str) -> list[str]:
    return skeletons_in(_tidied(message))


def _tidied(message: str) -> str:
    return _EMAIL_IN_TWO.sub(r"\1", _BOT_NAME.sub(r"\1", message))


def _are_details(command: str, after: list[str], strange: int) -> bool:
    """Tells "APP 5 kW on the roof" from "app 2 days not opening"."""
    if digits := _digits_in(after):
        return strange == 1 or digits >= _SHORTEST_CARD or not _UNITS.isdisjoint(after)
    return strange == 1 and command != "link" and (command != "app" or _APP_ACTS.issuperset(after))


def _digits_in(forms: list[str]) -> int:
    return sum(len(form) for form in forms if form.isdecimal())


def _choose(words: list[_Word]) -> _Word | None:
    alone = sum(word.command != "language" for word in words) == 1
    commands = [word for word in words if word.command and (alone or word.command not in ALONE)]
    return min(
        commands,
        key=lambda word: GENERAL.index(word.command) if word.command in GENERAL else -1,
        default=None,
    )


def _after_a_card(text: str, word: _Word) -> bool:
    before = text[: word.start].strip(_AROUND + "№#")
    return before.isdigit() and len(before) >= _SHORTEST_CARD


def answer_in(text: str) -> str | None:
    """Returns yes, no, skip or done, where the message says that and nothing else."""
    forms = [skeleton(token[0]) for token in tokens(text)]
    meanings = {_ANSWERS.get(form) for form in forms if form not in _FILLERS}
    if "yes" in meanings and _NEGATIONS.intersection(forms):  # not right, ճիշտ չէ
        rest = {_ANSWERS.get(form) for form in forms if form not in _FILLERS | _NEGATIONS}
        return "no" if rest <= {"yes", "no"} else None
    if not meanings and len(forms) == 1:  # "ok" says something only on its own
        return _ANSWERS.get(forms[0])
    return meanings.pop() if len(meanings) == 1 else None
