"""Exports as files to download."""

import io
import re

from flask import Response, send_file

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
    "svg": "image/svg+xml",
    "alb": "text/plain",
}


def download(content: bytes, title: str | None, suffix: str, format: str) -> Response:
    """The file is named by the letters and digits of `title`, which is a user's text."""
    words = re.findall(r"\w+", title or "")
    name = "-".join(words)[:60] or "antline"
    return send_file(
        io.BytesIO(content),
        MEDIA_TYPES[format],
        as_attachment=True,
        download_name=f"{name}-{suffix}.{format}",
        conditional=False,
    )
