"""Words by which someone who awaits a connection speaks of it."""

import re

_CONNECTION = re.compile(
    r"\b(connect|hook(ed)? ?up|advance|միացն|միացում|միացմ|կմիացն|կանխավճար|подключ|аванс|предоплат"
    r"|k?mia(c|ts)(n|um)|kan(x|kh)av|podkly?u|avans)",
    re.IGNORECASE,
)


def speaks_of_a_connection(text: str) -> bool:
    return bool(_CONNECTION.search(text))
