"""One turn of the conversation, as a topic's handler sees it."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from bot.access import OPEN, check_document, holders_only, shared_in_hand
from bot.dialog import COMMAND_BUTTON, DIALOG_LIFETIME, TIMES, Dialog
from bot.messages import Choice, Reply
from bot.registry import Handler, all_topics, command_finder, step_name
from core.formats.json_values import plain
from core.services.contracts.papers import PaperFile
from core.services.conversations.records import Conversation
from core.services.identity.people import Person
from core.services.photos.intake import ReceivedPhoto, keep_photo
from core.storage.accounts import Account
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Language, Text

Row = Choice | Sequence[Choice]


def verbatim(text: str) -> Text:
    return Text("common.lines", lines=text)


def command_button(label: Text, command: str) -> Choice:
    """Makes a button that acts as if `command` were typed. It never goes stale."""
    return Choice(label, COMMAND_BUTTON + command)


def yes_or_no() -> list[Choice]:
    return [Choice(Text("chat.yes"), "yes"), Choice(Text("chat.no"), "no")]


def in_pairs(choices: Sequence[Choice]) -> list[Sequence[Choice]]:
    return [choices[start : start + 2] for start in range(0, len(choices), 2)]


@dataclass
class Turn:
    tx: Transaction
    person: Person
    text: str = ""  # a command's arguments, or what was typed in answer to a question
    choice: str | None = None  # the value of the chosen answer
    photos: tuple[ReceivedPhoto, ...] = ()
    forwarded_at: datetime | None = None  # set while the dialog holds something that was forwarded
    is_forwarded: bool = False  # this very message was
    photos_kept: bool = False
    papers: tuple[PaperFile, ...] = ()  # an applicant's files, which are never among `photos`
    has_files: bool = False  # voice notes or documents came, and are recorded as loose
    conversation: Conversation | None = None  # the one with staff that this turn has asked for
    leaves_conversation: bool = False
    confidential: bool = False  # the message may hold an identity number
    card_named: bool = False  # the card was given in this turn, and is not just the current one
    answering: Dialog | None = None
    interrupted: Dialog | None = None  # was open when this turn's command came
    suspended: Dialog | None = None  # is put again once this turn's own questions are answered
    guessing: bool = False  # answers a sentence, whose topic is only the classifier's guess
    asking: Dialog | None = None
    replies: list[Reply] = field(default_factory=list)

    @property
    def sms(self) -> bool:
        return self.person.channel == "sms"

    @property
    def language(self) -> Language:
        return self.person.reads

    @property
    def account(self) -> Account:
        """Returns the card in hand.

        A command that `needs_card`, and every step that follows from it, has one.
        """
        if account := self.person.current_account:
            return account
        raise LookupError("this handler needs a card but was not registered as needing one")

    @property
    def data(self) -> dict[str, Any]:
        """Returns what the question was asked with, as JSON: decimals, months and dates are strings."""
        stored = self.answering.data if self.answering else {}
        return {name: value for name, value in stored.items() if name != TIMES}

    def count_from_what_was_asked_about(self) -> None:
        """Dates this turn by the message that led to the question, if the answer came within the hour.

        A "yes" after midnight must not move a reading or a claim to the next day.
        """
        dialog = self.answering
        if dialog and (asked := dialog.time_of("asked")) and self.tx.sent_at < asked + DIALOG_LIFETIME:
            self.tx.message_time = dialog.time_of("sent")

    def switch_to(self, account: Account) -> None:
        self.person = replace(self.person, current_account_id=account.id)
        self.card_named = True

    def offers(self, command: str) -> bool:
        return command in all_topics().commands

    def button(self, label: Text, command: str) -> Choice:
        """Makes a command button for the card in hand, whichever card is current when it is pressed."""
        return command_button(label, f"{self.account.card} {command}")

    def say(
        self, text: Text, *rows: Row, attachment: Attachment | None = None, ask_contact: bool = False
    ) -> None:
        """Replies, with command buttons. SMS shows none, so a text's SMS form names the words itself."""
        check_document(self.person, attachment)
        usable = [[choice for choice in row if self._may_press(choice)] for row in _grid(rows)]
        self.replies.append(Reply(text, () if self.sms else _grid(usable), ask_contact, attachment))

    def ask(
        self,
        step: Handler,
        question: Text,
        *rows: Row,
        data: Mapping[str, object] | None = None,
        attachment: Attachment | None = None,
        why: Text | None = None,
    ) -> None:
        """Asks a question, and sends the next message to `step`.

        A step that asks nothing ends the dialog. `why` is said before the question, and not again when the
        question is repeated.
        """
        if (shared := shared_in_hand(self.person)) and step_name(step) not in OPEN["step"]:
            self.say(holders_only(self.person, shared))
            return
        check_document(self.person, attachment)
        grid = _grid(rows)
        choices = [choice for row in grid for choice in row]
        account = self.person.current_account
        times = {"asked": self.tx.now, "sent": self.tx.sent_at, "forwarded": self.forwarded_at}
        self.asking = Dialog(
            step=step_name(step),
            account_id=account.id if account else None,
            data=plain({**(data or {}), TIMES: times}),
            question=question.render(self.language, sms=self.sms),
            labels=[choice.label.render(self.language, sms=self.sms) for choice in choices],
            values=[choice.value for choice in choices],
            mark=secrets.token_hex(4),
            expires_at=self.tx.now + DIALOG_LIFETIME,
            kind="passing"
            if all_topics().steps[step_name(step)].passing
            else "offer"
            if self.guessing
            else "question",
        )
        self._put(self.asking, _after(why, question), grid, attachment)

    def ask_again(self, why: Text | None = None) -> None:
        """Keeps the question open and repeats it, after saying what was wrong with the answer."""
        if not (dialog := self.answering):
            raise LookupError("no question is being answered")
        self.asking = dialog
        question = _after(why, verbatim(dialog.question))
        rows = [
            Choice(verbatim(label), value) for label, value in zip(dialog.labels, dialog.values, strict=True)
        ]
        self._put(dialog, question, _grid(rows), None)

    async def keep_photos(self) -> list[int]:
        """Files this message's photos under the card in hand, and returns their ids."""
        self.photos_kept = True
        return [await keep_photo(self.tx, account=self.account, photo=photo) for photo in self.photos]

    def _may_press(self, button: Choice) -> bool:
        """Tells whether a button is of use to them. A second person is not shown the holder's."""
        if not self.person.shared:
            return True
        ids = {account.card: account.id for account in self.person.accounts}
        request = command_finder().find(button.value.removeprefix(COMMAND_BUTTON), ids)
        is_their_own = self.person.held and ids.get(request.card or "") not in self.person.shared
        return bool(is_their_own) or request.command in OPEN["command"]

    def _put(
        self,
        dialog: Dialog,
        question: Text,
        grid: tuple[tuple[Choice, ...], ...],
        attachment: Attachment | None,
    ) -> None:
        if self.sms and (not grid or all_topics().steps[dialog.step].takes == "number"):
            self.replies.append(Reply(Text("chat.with_way_out", question=question), attachment=attachment))
            return
        positions = iter(range(len(dialog.values)))
        rows = [tuple(Choice(choice.label, dialog.button(next(positions))) for choice in row) for row in grid]
        if "no" not in dialog.values:
            rows.append((Choice(Text("chat.cancel"), dialog.button(len(dialog.values))),))
        self.replies.append(Reply(question, tuple(rows), attachment=attachment))


def _after(why: Text | None, question: Text) -> Text:
    return Text("chat.why_and_question", why=why, question=question) if why else question


def _grid(rows: Sequence[Row]) -> tuple[tuple[Choice, ...], ...]:
    return tuple((row,) if isinstance(row, Choice) else tuple(row) for row in rows if row)
