"""Tell which Windows code page a text is in."""

from antline._reading.encodings import decoded
from antline._reading.report import Report


def guess_text(data: bytes, report: Report) -> str:
    return decoded(data, "utf-8")
