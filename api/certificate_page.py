"""The public page on which a buyer or notary verifies a certificate by its code."""

from html import escape

from aiohttp import web

from api.public_pages import public_page
from core.refusals import NotFound
from core.runtime import Runtime
from core.services.reports.certificates import VERIFY_PATH, Certificate, certificate_by_code
from locales import LANGUAGES, Language, Text


def add_certificate_page(app: web.Application, runtime: Runtime) -> None:
    async def verify(request: web.Request) -> web.Response:
        if not (code := request.query.get("code", "").strip()):
            return public_page(
                runtime, _message(Text("certificate.page.title"), Text("certificate.page.about"))
            )
        try:
            async with runtime.read() as tx:
                certificate = await certificate_by_code(tx, code)
        except NotFound as refusal:
            return public_page(
                runtime, _message(Text("certificate.page.unknown"), refusal.text, "bad"), status=404
            )
        if certificate.revoked_at:
            why = Text("certificate.revoked", at=certificate.revoked_at)
            return public_page(runtime, _message(Text("certificate.page.revoked"), why, "bad"), status=410)
        return public_page(runtime, "".join(_genuine(certificate, language) for language in LANGUAGES))

    app.router.add_get(VERIFY_PATH, verify)


def _message(title: Text, text: Text, tone: str = "") -> str:
    """Writes a message in both languages, and under it the form for a code."""
    sections = "".join(
        f'<section lang="{each}"><h1 class="{tone}">{_html(title, each)}</h1>'
        f"<p>{_html(text, each)}</p></section>"
        for each in LANGUAGES
    )
    label, button = (
        " / ".join(_html(words, each) for each in LANGUAGES)
        for words in (Text("certificate.code"), Text("certificate.page.verify"))
    )
    return (
        f'{sections}<form><label for="code">{label}</label><input id="code" name="code" required '
        f'autocomplete="off" autocapitalize="characters"><button>{button}</button></form>'
    )


def _genuine(certificate: Certificate, language: Language) -> str:
    def html(text: Text | str) -> str:
        return _html(text, language)

    facts = [(Text("certificate.code"), certificate.code), *certificate.facts]
    return (
        f'<section lang="{language}"><h1 class="good">{html(Text("certificate.page.genuine"))}</h1>'
        f"<h2>{html(certificate.title)}</h2><p>{html(certificate.finding)}</p><dl>"
        + "".join(f"<dt>{html(name)}</dt><dd>{html(value)}</dd>" for name, value in facts)
        + f"</dl><h2>{html(Text('certificate.part.limits'))}</h2>"
        + "".join(f"<p>{html(line)}</p>" for line in certificate.not_included)
        + "</section>"
    )


def _html(text: Text | str, language: Language) -> str:
    # Many computers have no font with the dram sign.
    return escape(text if isinstance(text, str) else text.render(language).replace("֏", "դրամ"))
