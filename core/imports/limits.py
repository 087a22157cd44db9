"""How large a file may be. Each is well above a national utility's month."""

MEGABYTE = 1024 * 1024

MAX_UPLOAD_BYTES = 100 * MEGABYTE
MAX_ROWS = 20_000_000
MAX_COLUMNS = 500
MAX_SHEETS = 500
MAX_LINE_BYTES = MEGABYTE
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
# A workbook's texts and styles stay in memory while its rows stream by.
MAX_WORKBOOK_TEXT_BYTES = 150 * MEGABYTE
