"""Every word that Luys says, in Armenian and English."""

from locales.catalogues import LANGUAGES, Language
from locales.text import Text

__all__ = ["LANGUAGES", "Language", "Text"]
