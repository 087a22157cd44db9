"""Reaching the Bot API from a company's network: through its proxy, and trusting its certificates."""

import ssl
from urllib.request import getproxies, proxy_bypass

import certifi
from aiohttp import ClientSession, TCPConnector
from yarl import URL

from core.refusals import Refusal
from core.settings import Settings
from locales import Text


def api_url(settings: Settings) -> URL:
    return URL((settings.telegram_api_url or "https://api.telegram.org").rstrip("/"))


def proxy_for(url: URL) -> URL | None:
    """Returns the proxy that HTTPS_PROXY names for this address, unless NO_PROXY leaves it out."""
    written = getproxies().get("https")
    if url.scheme != "https" or not written or proxy_bypass(f"{url.host}:{url.port}"):
        return None
    try:
        proxy = URL(written if "://" in written else f"http://{written}")
    except ValueError:
        proxy = URL()
    if proxy.scheme not in ("http", "https") or not proxy.host:
        raise Refusal(Text("network.bad_proxy"))
    return proxy


def open_session(url: URL) -> ClientSession:
    """Opens a session that trusts the public authorities, the system's, and those in SSL_CERT_FILE."""
    if url.scheme != "https":
        return ClientSession()
    trust = ssl.create_default_context()
    trust.load_verify_locations(certifi.where())
    return ClientSession(proxy=proxy_for(url), connector=TCPConnector(ssl=trust))
