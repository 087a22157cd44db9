"""What a request says about the browser that sent it, and the cookies left there."""

import hmac
import ipaddress
from urllib.parse import quote, unquote

from aiohttp import web
from yarl import URL

from api.console.routes import PREFIX
from core.settings import Settings
from locales import LANGUAGES, Language

SESSION_COOKIE = "luys_session"
GUEST_COOKIE = "luys_guest"  # stands in for a session, to protect the sign-in form
LANGUAGE_COOKIE = "luys_language"
NOTICE_COOKIE = "luys_notice"

_YEAR = 365 * 24 * 3600
_LIFETIMES = {LANGUAGE_COOKIE: _YEAR, NOTICE_COOKIE: 60}


def cookie(request: web.Request, name: str) -> str:
    return unquote(request.cookies.get(name, "").encode(errors="replace").decode())


def set_cookie(response: web.StreamResponse, name: str, value: str, *, secure: bool) -> None:
    """Sets one of the console's cookies. An empty value removes it."""
    lifetime = _LIFETIMES.get(name) if value else 0
    response.set_cookie(
        name, quote(value), path=PREFIX, max_age=lifetime, httponly=True, samesite="Lax", secure=secure
    )


def language_of(request: web.Request) -> Language:
    """Returns the page's language: the one just chosen, or chosen before, or else Armenian."""
    wanted = (request.query.get("lang"), request.cookies.get(LANGUAGE_COOKIE))
    return next((language for name in wanted for language in LANGUAGES if name == language), "hy")


def is_secure(request: web.Request, settings: Settings) -> bool:
    public = URL(settings.public_url or "")
    forwarded = request.headers.get("X-Forwarded-Proto") if settings.trusted_proxies else None
    by_public_url = public.scheme == "https" and request.host == public.host_port_subcomponent
    return request.secure or forwarded == "https" or by_public_url


def client_address(request: web.Request, settings: Settings) -> str:
    """Returns the client's IP address or, for IPv6, its network.

    Each trusted proxy appends one hop; anything before those is the client's own word.
    """
    forwarded = [
        hop.strip() for line in request.headers.getall("X-Forwarded-For", []) for hop in line.split(",")
    ]
    hops = [*forwarded, request.remote or ""]
    try:
        address = ipaddress.ip_address(hops[max(len(hops) - 1 - settings.trusted_proxies, 0)])
    except ValueError:
        return request.remote or "unknown"
    if isinstance(address, ipaddress.IPv4Address):
        return str(address)
    # One IPv6 subscriber has a whole /64.
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


def is_from_another_site(request: web.Request) -> bool:
    return request.headers.get("Sec-Fetch-Site") in {"cross-site", "same-site"}


def signed(secret: str, message: str) -> str:
    return hmac.new(secret.encode(), message.encode(errors="replace"), "sha256").hexdigest()
