"""Messages that a phone writes by itself: reactions, quotations of our own messages, and auto-replies."""

import re
from collections.abc import Collection

_EMOJI = r"[^\w\s\"“”«»„'.,:;!?()-]+"
_REACTS = "|".join(
    (
        "liked|loved|disliked|laughed at|emphasi[sz]ed|questioned",
        r"reacted(?: with)? .{1,24}? to",
        r"removed .{1,24}? from",
        r"added a sticker to",
        rf"{_EMOJI} ?(?:to|на|к|для)?(?: сообщени\w)?",
        r"(?:(?:мне|вам|очень|не) )*(?:по)?нрави\w+(?:\(\w+\))?(?: сообщение)?",
        r"(?:չ?հավանե\w+|\S{0,12} ?արձագանք\w*)(?: է)?",
        r"(?:обожаю|люблю|смешно|ха-ха|супер|восклицание|под вопросом)",
        r"(?:(?:по|от|у|вы|до)(?:ставил|ставлен|метил|мечен|реагировал|смеял|далил|дален|брал|делил|делен"
        r"|бавил|бавлен)|отметка|реакция).{0,48}?",
    )
)
_REACTION = re.compile(
    rf"(?:{_REACTS}):? ?(?:[“\"«„](?:.*[”\"»“…]|[^”\"»]*)\.?|an? (?:image|photo|attachment|message))",
    re.IGNORECASE,
)
# A quotation further on is part of what the customer says, and stays.
_QUOTED = re.compile(
    r"\A(?:re: ?|fwd?: ?)?[“\"«„]([^“”\"«»„]+)[”\"»“]|^>+(.+)$", re.MULTILINE | re.IGNORECASE
)
_FORWARDED = re.compile(r"(?:re|fwd?): ?", re.IGNORECASE)
_AUTO_REPLY = re.compile(
    r"auto(?:matic|mated)?[- ]?(?:reply|response|message|responder)|out of (?:the )?office"
    r"|\bi(?:['’]| a)m (?:currently )?(?:driving|in a meeting|unavailable)|driving (?:focus|mode)"
    r"|can(?:['’]t|not) (?:talk|text|answer|reply) (?:right )?now|not receiving notifications"
    r"|(?:number|mailbox|inbox) is not monitored"
    r"|автоответ|автоматическ\w+ (?:ответ|сообщение)|за рул[её]м|не могу (?:сейчас )?(?:говорить|ответить)"
    r"|ավտոպատասխան|ավտոմատ (?:պատասխան|հաղորդագր)|ղեկին եմ|(?:մեքենա|ավտո) եմ վարում|չեմ կարող խոսել"
    r"|(?:x|gh)ekin em|avtopatas(?:x|kh)an",
    re.IGNORECASE,
)
# Anything shorter, a customer might write by chance.
SHORTEST_QUOTATION = 24


def is_reaction(text: str) -> bool:
    """Tells whether this is how an iPhone or an Android phone sends a reaction by SMS: `Liked “…”`."""
    return bool(_REACTION.fullmatch(_spaced(text)))


def is_auto_reply(text: str) -> bool:
    return bool(_AUTO_REPLY.search(text))


def without_quotations(text: str, *, sent: Collection[str]) -> str:
    """Returns the customer's own words: the text less whatever it quotes of the messages `sent` to them."""
    ours = [_spaced(message) for message in sent]

    def unless_ours(quoted: re.Match[str]) -> str:
        words = _spaced(quoted[1] or quoted[2]).rstrip(".…")
        is_ours = len(words) >= SHORTEST_QUOTATION // 2 and any(words in message for message in ours)
        return " " if is_ours else quoted[0]

    own = _QUOTED.sub(unless_ours, text).strip()
    rest = _spaced(own[forwarded.end() :] if (forwarded := _FORWARDED.match(own)) else own)
    for message in ours:
        if len(rest) >= SHORTEST_QUOTATION and message.startswith(rest.rstrip(".…")):
            return ""
        if len(message) >= SHORTEST_QUOTATION and rest.startswith(message):
            own = rest = rest.removeprefix(message).strip()
    return own if own == text else own.lstrip(" :-.…")


def _spaced(text: str) -> str:
    return " ".join(text.split())
