"""Sheets written as one file: PDF, HTML, or for a single sheet SVG or PNG."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.output import replacing
from ..draw.shapes import Sheet, Text
from . import qt, subset, weasy
from .outline import add_outline
from .templates import Templates, Trusted

ENGINES = ("auto", "qt", "weasyprint")
SUFFIXES = (".pdf", ".html", ".htm", ".svg", ".png")


class Page(NamedTuple):
    sheet: Sheet  # without its parts, which are in the SVG
    svg: str
    texts: Sequence[Text]  # any that were kept out of the SVG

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
    templates, feedback = templates or Templates(), feedback or Feedback()
    by_qt = suffix == ".pdf" and _is_qt(engine)
    marks: list[str | None] = []  # each sheet's bookmark

    def pages() -> Iterator[Page]:
        for page in _pages(sheets, templates, feedback, text_apart=by_qt):
            marks.append(page.sheet.bookmark)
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
        elif by_qt:
            qt.write_pdf(((page.svg, page.texts) for page in chain([first], rest)), draft, title)
            add_outline(draft, {index: mark for index, mark in enumerate(marks) if mark})
        else:
            context = {"title": title, "pages": [first, *rest], "pdf": suffix == ".pdf"}
            html = templates.render("document.html.j2", context)
            if suffix == ".pdf":
                weasy.write_pdf(html, draft, feedback.part(layout_share(path, engine), 1.0).progress)
            else:
                draft.write_text(html, encoding="utf-8")
    return len(marks)


def layout_share(path: Path, engine: str) -> float:
    """How much of a document's progress to give to making its sheets. `write_document` reports the rest."""
    return 0.05 if path.suffix.lower() == ".pdf" and not _is_qt(engine) else 1.0


def _is_qt(engine: str) -> bool:
    return engine == "qt" or (engine == "auto" and qt.available())


def _pages(sheets: Iterable[Sheet], templates: Templates, feedback: Feedback, *, text_apart: bool) -> Iterator[Page]:
    reported: set[str] = set()
    for sheet in sheets:
        theirs, texts = ", ".join(map(str, templates.overriding(sheet))), []
        if text_apart and not theirs:  # ours print text as laid out, so Qt is spared a third of its time in reading it
            parts = {name: [s for s in part if not isinstance(s, Text)] for name, part in sheet.parts.items()}
            texts, sheet = sheet.texts, replace(sheet, parts=parts)
        svg = templates.sheet(sheet)
        if theirs and (outside := subset.parse(svg, theirs).outside - reported):
            feedback.warn(
                f"{theirs} uses {', '.join(sorted(outside))}, outside the SVG subset that every engine prints; "
                "it may be missing from a PDF"
            )
            reported |= outside
        yield Page(replace(sheet, parts={}), Trusted(svg), texts)
