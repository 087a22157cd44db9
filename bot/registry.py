"""How a topic joins the conversation: a module in `bot.topics` with a `topic = Topic()`."""

import importlib
import pkgutil
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Literal

import bot.topics
from bot.access import guarded
from bot.parsing.commands import CommandFinder
from bot.parsing.spelling import Words
from bot.parsing.vocabulary import COMMAND_WORDS
from core.services.readings.submitting import Submission
from locales import Text

if TYPE_CHECKING:
    from bot.turn import Turn

Handler = Callable[["Turn"], Awaitable[None]]
ReadingHook = Callable[["Turn", Submission], Awaitable[None]]

# choice: only an offered answer reaches the step.
# words: typed text does too, unless it is a command.
# number: the same, and SMS choices get no numbers, since a digit would be the answer itself.
# free_text: all text does, except a command word on its own.
Takes = Literal["choice", "words", "number", "free_text"]


@dataclass(frozen=True)
class Command:
    name: str
    handler: Handler
    needs_card: bool
    free_text: bool
    menu: Text | None
    help: Text | None
    order: int
    words: Words | None
    without_card: Handler | None  # answers someone with no card, in place of the invitation to link one


@dataclass(frozen=True)
class Answer:
    """How the assistant answers a sentence on one of the classifier's topics."""

    handler: Handler
    label: Text
    needs_card: bool


@dataclass(frozen=True)
class Step:
    handler: Handler
    takes: Takes
    photos: bool
    passing: bool
    takes_questions: bool
    locations: bool
    confidential: bool
    emails: bool
    choice_in: Callable[[str], str | None] | None


@dataclass
class Topic:
    commands: dict[str, Command] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    reading_hooks: list[ReadingHook] = field(default_factory=list)

    def command(
        self,
        name: str,
        *,
        needs_card: bool = True,
        free_text: bool = False,
        menu: Text | None = None,
        help: Text | None = None,
        order: int = 50,
        words: Words | None = None,
        without_card: Handler | None = None,
    ) -> Callable[[Handler], Handler]:
        """Registers the decorated function as a command's handler.

        With `free_text`, what follows the word is the handler's, other commands and cards included.
        """

        def register(handler: Handler) -> Handler:
            self.commands[name] = Command(
                name, handler, needs_card, free_text, menu, help, order, words, without_card
            )
            return handler

        return register

    def answer(self, name: str, *, label: Text, needs_card: bool = True) -> Callable[[Handler], Handler]:
        """Registers the handler for a sentence on the classifier's topic `name`.

        The sentence is in `turn.text`. Its topic is a guess, so the handler may show and ask, but
        changes nothing until the customer confirms. `label` names the topic when it is offered as
        a choice. Without `needs_card` the handler also answers someone who has no card.
        """

        def register(handler: Handler) -> Handler:
            self.answers[name] = Answer(handler, label, needs_card)
            return handler

        return register

    def step(
        self,
        takes: Takes = "choice",
        *,
        photos: bool = False,
        passing: bool = False,
        takes_questions: bool = False,
        locations: bool = False,
        confidential: bool = False,
        emails: bool = False,
        choice_in: Callable[[str], str | None] | None = None,
    ) -> Callable[[Handler], Handler]:
        """Registers the handler for the answer to a question.

        When the customer asks something else meanwhile, that is answered and the question is put again,
        unless it was only `passing`. With `takes_questions`, what they ask is itself the answer. With
        `locations`, a shared location is an answer too, as its coordinates. The answer to a `confidential`
        step is hidden from staff's logs, and its files come as `turn.papers`.
        With `emails`, any text with an @ is the answer, whatever words the address is made of.
        `choice_in` finds which of the offered answers is meant by the customer's own words.
        """

        def register(handler: Handler) -> Handler:
            self.steps[step_name(handler)] = Step(
                handler, takes, photos, passing, takes_questions, locations, confidential, emails, choice_in
            )
            return handler

        return register

    def after_reading(self, hook: ReadingHook) -> ReadingHook:
        """Registers a hook for new readings.

        It runs once the customer has been told that the reading is recorded, counted or held.
        """
        self.reading_hooks.append(hook)
        return hook


def step_name(handler: Callable[..., object]) -> str:
    return f"{handler.__module__.removeprefix('bot.topics.')}.{handler.__name__}"


@cache
def all_topics() -> Topic:
    """Gathers every topic. Its handlers are closed to second people unless `bot.access` opens them."""
    whole = Topic()
    for module in pkgutil.walk_packages(bot.topics.__path__, "bot.topics."):
        if topic := getattr(importlib.import_module(module.name), "topic", None):
            whole.commands |= topic.commands
            whole.answers |= topic.answers
            whole.steps |= topic.steps
            whole.reading_hooks += [hook for hook in topic.reading_hooks if hook not in whole.reading_hooks]
    whole.commands = dict(sorted(whole.commands.items(), key=lambda named: named[1].order))
    for name, command in whole.commands.items():
        handler = guarded(command.handler, "command", name, needs_card=command.needs_card)
        whole.commands[name] = replace(command, handler=handler)
    for name, answer in whole.answers.items():
        handler = guarded(answer.handler, "answer", name, needs_card=answer.needs_card)
        whole.answers[name] = replace(answer, handler=handler)
    for name, step in whole.steps.items():
        whole.steps[name] = replace(step, handler=guarded(step.handler, "step", name))
    whole.reading_hooks = [guarded(hook, "hook", step_name(hook)) for hook in whole.reading_hooks]
    return whole


@cache
def command_finder() -> CommandFinder:
    commands = all_topics().commands.values()
    return CommandFinder(
        [
            *COMMAND_WORDS.items(),
            *((command.name, Words(english=command.name)) for command in commands),
            *((command.name, command.words) for command in commands if command.words),
        ],
        free_text={command.name for command in commands if command.free_text},
    )
