"""Sheets written as one file: PDF, HTML, or for a single sheet SVG or PNG."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.output import replacing
from ..draw.shapes import Sheet
from . import qt, subset, weasy
from .templates import Templates, Trusted

ENGINES = ("auto", "qt", "weasyprint")
SUFFIXES = (".pdf", ".html", ".htm", ".svg", ".png")


class Page(NamedTuple):
    sheet: Sheet  # without its parts, which are in the SVG
    svg: str

    @property
    def size(self) -> str:
        """A CSS name for the paper."""
        return f"p{self.sheet.width:.0f}x{self.sheet.height:.0f}"


def write_document(
    sheets: Iterable[Sheet],
    path: Path,
    title: str,
    *,
    engine: str = "auto",
    templates: Templates | None = None,
    feedback: Feedback | None = None,
) -> int:
    """Write the sheets in the format that the name asks for, and count them. Pass a generator for a long document."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise UsageError(f"{path}: the name must end in .pdf or .html, or for one sheet in .svg or .png")
    if engine not in ENGINES:
        raise UsageError(f"there is no engine {engine!r}; choose from {', '.join(ENGINES)}")
    templates, feedback, share = templates or Templates(), feedback or Feedback(), layout_share(path, engine)
    count = 0

    def pages() -> Iterator[Page]:
        nonlocal count
        for count, page in enumerate(_pages(sheets, templates, feedback), 1):  # noqa: B007
            yield page

    rest = pages()
    first = next(rest, None)
    if first is None:
        raise SoilclassError(f"{path}: there is nothing to print")
    if suffix in (".svg", ".png") and next(rest, None):
        raise UsageError(f"{path}: this takes more than one sheet, so the name must end in .pdf or .html")
    with replacing(path) as draft:
        if suffix == ".svg":
            draft.write_text(first.svg, encoding="utf-8")
        elif suffix == ".png":
            qt.write_png(first.svg, draft)
        elif suffix == ".pdf" and _is_qt(engine):
            qt.write_pdf((page.svg for page in chain([first], rest)), draft, title)
        else:
            html = templates.render(
                "document.html.j2", {"title": title, "pages": [first, *rest], "pdf": suffix == ".pdf"}
            )
            if suffix == ".pdf":
                weasy.write_pdf(html, draft, lambda done: feedback.progress(share + (1 - share) * done))
            else:
                draft.write_text(html, encoding="utf-8")
    return count


def layout_share(path: Path, engine: str) -> float:
    """How much of a document's progress to give to making its sheets. `write_document` reports the rest."""
    return 0.05 if path.suffix.lower() == ".pdf" and not _is_qt(engine) else 1.0


def _is_qt(engine: str) -> bool:
    return engine == "qt" or (engine == "auto" and qt.available())


def _pages(sheets: Iterable[Sheet], templates: Templates, feedback: Feedback) -> Iterator[Page]:
    reported: set[str] = set()
    for sheet in sheets:
        svg = templates.sheet(sheet)
        if theirs := ", ".join(map(str, templates.overriding(sheet))):
            outside = subset.parse(svg, theirs).outside - reported
            if outside:
                feedback.warn(
                    f"{theirs} uses {', '.join(sorted(outside))}, outside the SVG subset that every engine "
                    "prints; it may be missing from a PDF"
                )
                reported |= outside
        yield Page(Sheet(sheet.width, sheet.height, {}, sheet.bookmark, sheet.template, sheet.context), Trusted(svg))
