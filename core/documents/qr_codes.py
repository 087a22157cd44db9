"""Drawing a QR code for a document."""

from io import BytesIO

import segno


def qr_svg(content: str) -> bytes:
    """Returns a black code on white, with the margin that scanners need."""
    drawn = BytesIO()
    code = segno.make_qr(content, error="m", encoding="utf-8", eci=not content.isascii())
    code.save(drawn, kind="svg", light="white")
    return drawn.getvalue()
