"""The WeasyPrint engine."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..base.errors import require


def write_pdf(html: str, path: Path, progress: Callable[[float], None]) -> None:
    weasyprint = require("weasyprint", "The WeasyPrint engine")
    document = weasyprint.HTML(string=html, url_fetcher=_data_only(weasyprint)).render()

    def painted(index: int, paint: Callable[..., None], *arguments: Any, **options: Any) -> None:
        progress(index / len(document.pages))
        paint(*arguments, **options)

    # Nearly all the time goes in painting the pages, and WeasyPrint has no other way to report it or to be stopped.
    for index, page in enumerate(document.pages):
        page.paint = partial(painted, index, page.paint)
    document.write_pdf(str(path))


def _data_only(weasyprint: Any) -> Any:
    """A fetcher that reads data inside the page, and neither files nor the network."""
    if hasattr(weasyprint.urls, "URLFetcher"):  # from WeasyPrint 68
        return weasyprint.urls.URLFetcher(allowed_protocols=["data"])

    def fetch(url: str) -> Any:
        if not url.startswith("data:"):
            raise ValueError(f"a page may not fetch {url}")
        return weasyprint.default_url_fetcher(url)

    return fetch
