"""Keep text in a CSV file from being run as a formula, or turned into a date or another number."""

import re

# Text that has apostrophes in front already gets one more, so that the first can always be dropped.
_NEEDS_ESCAPE = re.compile(
    r"'*(?:\s*[=+\-@]|[\t\r]"
    r"|(?:0[0-9]+|[0-9]{12,}|[0-9]+[eE][-+]?[0-9]+|[0-9]+(?:[-/:.,][0-9]+)+%?|[0-9]+%)\Z)"
)


def escaped(text: str) -> str:
    return f"'{text}" if _NEEDS_ESCAPE.match(text) else text


def unescaped(field: str) -> str:
    if field.startswith('="') and field.endswith('"'):  # how some programs keep leading zeros
        return field[2:-1]
    return field[1:] if field.startswith("'") and _NEEDS_ESCAPE.match(field[1:]) else field
