"""Running axe on a page in Chromium."""

from axe_playwright_python.async_playwright import Axe

# WCAG 2.2 at level AA, and axe's best practices, which cover landmarks and headings.
_TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
_OPTIONS = {"runOnly": _TAGS, "resultTypes": ["violations"], "iframes": False, "preload": False}


async def violations(page, *, skipping=()):
    """Opens every fold, and returns a line for each rule that an element breaks."""
    await page.evaluate(
        "document.querySelectorAll('details:not([name])').forEach((fold) => (fold.open = true))"
    )
    await page.evaluate(Axe().axe_script)
    # Only the findings leave the browser: the whole report is slow to carry over.
    return await page.evaluate(
        """async ([exclude, options]) => (await axe.run({ exclude }, options)).violations.flatMap(
            (rule) => rule.nodes.map((node) => `${rule.id}: ${node.html.slice(0, 160)}`))""",
        [list(skipping), _OPTIONS],
    )
