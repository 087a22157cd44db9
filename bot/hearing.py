"""A message's words, and what the classifier makes of them. An exact command never reaches it."""

from dataclasses import dataclass
from functools import cached_property

from bot.parsing import cues
from bot.parsing.commands import Request
from bot.parsing.echoes import is_auto_reply
from bot.parsing.other_people import command_wished, only_leaves_group
from bot.parsing.outage_cues import says_power_is_back
from bot.registry import command_finder
from bot.understanding import Understanding, topics_in, understand

# Topics that ask for nothing.
IDLE_TOPICS = ("smalltalk", "other")
# A bare figure makes the classifier think of a reading, and it hears little of a verb's tense.
_TAKEN_FOR_A_PAYMENT = {"pay", "payment_missing", "reading", *IDLE_TOPICS}
# The topics within which SHARE and GROUP are closer answers, and those that the classifier takes them for.
_TOPIC_OF_WISH = {"share": "bill", "group": "solar"}
_TAKEN_FOR_A_WISH = {"bill", "solar", "move", "phone_change", *IDLE_TOPICS}


@dataclass
class Heard:
    text: str

    @cached_property
    def has_prose(self) -> bool:
        """Tells whether it holds any word that is no command, argument or plain answer."""
        return command_finder().has_prose(self.text)

    @cached_property
    def command(self) -> Request | None:
        """Returns the command, if the message is exactly one."""
        request = command_finder().find(self.text)
        return request if command_finder().is_exact(self.text, request) else None

    @cached_property
    def understanding(self) -> Understanding:
        return understand(self.text)

    @cached_property
    def topics(self) -> tuple[str, ...]:
        """Returns the topics to answer without asking: none, one or two."""
        topics, said = topics_in(self.text), cues.payment_topic(self.text)
        if said and {self.understanding.topic, *topics} <= _TAKEN_FOR_A_PAYMENT and len(topics) < 2:
            return topics if topics == ("payment_missing",) else (said,)
        if set(topics) <= _TAKEN_FOR_A_WISH and (wish := command_wished(self.text)):
            return (_TOPIC_OF_WISH[wish],)
        if set(topics) <= set(IDLE_TOPICS) and says_power_is_back(self.text):
            return ("outage",)
        return topics

    @cached_property
    def danger(self) -> bool:
        if not self.has_prose or only_leaves_group(self.text):
            return False
        if self.is_emergency:
            return True
        readings = (self.understanding, self._after_the_command)
        return not is_auto_reply(self.text) and any(each.danger for each in readings)

    @cached_property
    def is_emergency(self) -> bool:
        """Tells whether it plainly reports danger. Otherwise `danger` is a doubt."""
        if not self.has_prose:
            return False
        rest = self._after_the_command
        return "emergency" in self.topics or (rest.confident and rest.topic == "emergency")

    @cached_property
    def _after_the_command(self) -> Understanding:
        # The word CLAIM would draw the classifier away from what follows it.
        rest = self.command and self.command.arguments
        return understand(rest) if rest else self.understanding
