"""Telling that a sentence is about paying the same sum every month, and not about a debt or a wrong bill."""

import re

from bot.parsing.bill_delivery import wants_to_stop

_NAMED = re.compile(
    r"\b(?:equal|level|fixed|flat)\s+(?:monthly\s+)?(?:pay|insta|billing)|budget (?:billing|plan)"
    r"|\b(?:even(?:ing)? out|smooth\w*|level out|spread)\s.{0,25}"
    r"(?:winter|(?:over|across|through\w*) the (?:whole )?year)"
    r"|(?:հավասար|havasar)\w*\s+(?:\w+\s+)?(?:վճար|ամսավճար|մուծ|v[cč]h?ar|vjar|amsav|muc)"
    r"|(?:վճար|մուծ|vch?ar|vjar)\w*\s+(?:հավասար|havasar)|(?:ձմեռ|ձմռ|dzmer).{0,40}(?:հավասար|havasar|բաշխ)"
    r"|(?:равн|одинаков|фиксированн)\w*\s+(?:ежемесячн\w+\s+)?(?:плат|взнос)"
    r"|платить (?:поровну|равномерно|одинаково)",
    re.IGNORECASE,
)
_SAME = re.compile(
    r"\b(?:same|equal|fixed)|նույն|հավասար|ֆիքս|nuyn|havasar|одинаков|одну и ту же|равн|фиксир", re.IGNORECASE
)
_MONTHLY = re.compile(
    r"(?:each|every|per|a) month|monthly|all year|year.round|ամեն ամիս|ամսական|ամբողջ տար|amen amis|amsakan"
    r"|кажд\w+ месяц|ежемесячно|(?:весь|круглый) год",
    re.IGNORECASE,
)
_PAYING = re.compile(
    r"\bpay(?:ing)?\b|վճար(?:ել|եմ)|մուծ(?:ել|եմ)|v(?:ch?|j)are[lm]|muce[lm]|платить", re.IGNORECASE
)
_DEBT = re.compile(r"debt|\bowe|arrears|can.?t (?:pay|afford)|պարտք|part[qk]|долг|задолж", re.IGNORECASE)
_DOUBT = re.compile(r"\bwhy\b|wrong|ինչո՞?ւ|սխալ|inchu|sxal|почему|ошиб", re.IGNORECASE)
_LEAVING = re.compile(
    r"\b(?:leave|quit|cancel|end|off|out of)\b|no longer|դուրս|հրաժար|չեղարկ|ստոպ|durs|hrajar|dadar|chem uzum"
    r"|отказ|отмен|выйти|отключ|стоп|не хочу",
    re.IGNORECASE,
)


def asks_for_equal_payments(text: str) -> bool:
    described = _SAME.search(text) and _MONTHLY.search(text) and _PAYING.search(text)
    return bool(described or _NAMED.search(text)) and not (speaks_of_debt(text) or _DOUBT.search(text))


def speaks_of_debt(text: str) -> bool:
    return bool(_DEBT.search(text))


def wants_to_leave(text: str) -> bool:
    return wants_to_stop(text) or bool(_LEAVING.search(text))
