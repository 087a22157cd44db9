"""A reply as the text of an SMS."""

from bot.messages import Reply
from locales import Language


def as_sms(reply: Reply, language: Language) -> str:
    """Renders a reply as the text of an SMS.

    Choices become numbered lines. The dialog that offered them knows what the numbers mean.
    """
    choices = (choice for row in reply.choices for choice in row)
    lines = (
        f"{number}) {choice.label.render(language, sms=True)}" for number, choice in enumerate(choices, 1)
    )
    return "\n".join([reply.text.render(language, sms=True), *lines])
