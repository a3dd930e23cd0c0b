"""The text beside a log's strata: class, depths and description."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...analyse.beds import Bed
from ...classify.strata.derive import words_of
from ...classify.strata.shown import ground_graphic
from ...classify.systems.symbols import parse_symbol
from ...draw.shapes import INK
from ...site.materials import Material, is_likely
from ...site.model import Hole
from ...site.records import Stratum
from ...site.results import Basis
from .catalogue import Track, assumptions
from .cells import NOTE, REMARK, TEXT, cells, inside
from .design import Symbols
from .flow import Repeat, Row
from .lettering import Line, cell, paragraph, side_by_side
from .style import GREY, Style

_TAG = 5.5
_TAGS = {Basis.LABORATORY.value: "lab", Basis.VISUAL.value: "visual"}
_SENTENCE_END = re.compile(r"(?<=[a-zA-Z)\]]{3})\.\s|[\n。]")
_OPENING_LINES, _LONGEST_REPEAT = 4, 2000  # characters; a longer description is not repeated in full


def class_of(stratum: Stratum, symbols: Symbols = Symbols.USBR) -> tuple[str, list[str]]:
    """What a stratum's class column shows, and under it what that rests on."""
    symbol = (stratum.usbr if symbols is Symbols.USBR else None) or stratum.uscs
    tags = [_TAGS[stratum.basis] + "*" * bool(assumptions(stratum))] if symbol and stratum.basis in _TAGS else []
    if not symbol:
        symbol = "" if stratum.material in (None, Material.UNCLASSIFIED) else str(stratum.material)
    if stratum.derived:
        tags = [", ".join([*tags, "derived"])]
    if stratum.disagrees and stratum.basis != Basis.LABORATORY:
        tags.append(f"≠ lab {stratum.lab_uscs}")
    elif stratum.disagrees:
        drawn = stratum.material if stratum.material != stratum.uscs else None
        tags.append(f"≠ logged {stratum.logged_uscs or drawn or ''}".strip())
    elif stratum.logged_uscs and not parse_symbol(stratum.logged_uscs):
        tags.append(f"logged {stratum.logged_uscs}")
    return symbol, tags


def description_of(stratum: Stratum, hole: Hole, style: Style) -> str:
    """The logger's words, or else the group name. USBR 5005 and ASTM D 2488 head a description with that name."""
    words, name = (words_of(stratum, hole) or "").strip(), stratum.uscs_name or ""
    astm, visual = style.settings.symbols is Symbols.ASTM, stratum.basis == Basis.VISUAL
    if not words:
        words = name[:1].upper() + name[1:] or ("Sampled, not classified" if stratum.derived else "No description")
    elif name.casefold() not in words.casefold():
        if astm and stratum.disagrees and not visual:
            words = f"{words} [Laboratory: {name} ({stratum.uscs})]"
        elif astm:
            words = f"{name.upper()} ({stratum.uscs}): {words}"
        elif visual and style.settings.base == "usbr":
            words = f"{name.upper()}: {words}"
    geology = (stratum.geology or "").strip()
    said = re.search(rf"(^|[(\[]){re.escape(geology)}\b", words, re.IGNORECASE) if geology else True
    return words if said else f"{words} [{geology}]"


def strata_rows(hole: Hole, beds: Sequence[Bed], style: Style) -> Iterator[Row]:
    logged = [Bed(stratum.top, hole.base_of(stratum), stratum) for stratum in hole.strata]
    above: Stratum | None = None
    for bed in sorted([*logged, *(bed for bed in beds if not bed.stratum)], key=lambda bed: bed.top):
        if bed.stratum and _is_note(bed, beds):
            yield from _note(bed.stratum, hole, style)
            continue
        derived = any(side and side.derived for side in (above, bed.stratum))
        yield _stratum(bed, hole, style, approximate=derived)
        above = bed.stratum


def _is_note(bed: Bed, beds: Sequence[Bed]) -> bool:
    """Whether it has no thickness and lies inside a stratum."""
    return bed.base == bed.top and any(each.stratum and each.top < bed.top < each.base for each in beds)


def _note(stratum: Stratum, hole: Hole, style: Style) -> Iterator[Row]:
    """As a remark prints: a rule above it would read as a contact."""
    if column := style.columns.get("description"):
        words, symbol = description_of(stratum, hole, style), stratum.logged_uscs
        words = f"{words} ({symbol})" if symbol and symbol not in words else words
        lines = paragraph(f"{style.measures.interval(stratum.top)}:", words, *inside(column), REMARK, italic=True)
        yield Row(stratum.top, side_by_side(lines, cells(Track.STRATA, stratum, style)), source=stratum)


def _stratum(bed: Bed, hole: Hole, style: Style, *, approximate: bool) -> Row:
    stratum, column = bed.stratum, style.columns.get("description")
    symbol = _symbol(stratum, style) if "symbol" in style.columns else []
    others = cells(Track.STRATA, stratum, style) if stratum else []
    interval = style.measures.interval(bed.top, bed.base)
    words = description_of(stratum, hole, style) if stratum else "Not logged"

    def described(lead: str, text: str) -> list[Line]:
        return paragraph(lead, text, *inside(column), TEXT) if column else []

    def again(part: Repeat) -> list[Line]:
        lead = f"{interval} (continued)"
        if part == "whole":
            return side_by_side(symbol, described(lead, words), others)
        if part == "depths":
            return side_by_side(symbol[:1], described(lead, "")[:3])
        opening = _SENTENCE_END.split(words[:_LONGEST_REPEAT], 1)[0]
        while len(lines := described(lead, words if opening == words.rstrip(".") else f"{opening} …")) > _OPENING_LINES:
            opening = opening[: len(opening) * 9 // 10].rpartition(" ")[0] or opening[: len(opening) // 2]
            if not opening:
                break
        return side_by_side(symbol, lines)

    lines = side_by_side(symbol, described(interval, words), others)
    return Row(bed.top, lines, "approximate" if approximate else "contact", bed.base, again, source=stratum)


def _symbol(stratum: Stratum | None, style: Style) -> list[Line]:
    left, right = inside(style.columns["symbol"], 1.5)
    if stratum is None:
        return cell("unlogged", left, right, _TAG, colour=GREY) if style.sticks else []
    name, tags = class_of(stratum, style.settings.symbols)
    if style.likely_sticks and is_likely(graphic := ground_graphic(stratum)):
        name = graphic
    if style.sticks:  # the type alone tells the basis, and the footer explains it
        name, tags = name + "*" * bool(assumptions(stratum)) + " ≠" * bool(stratum.disagrees), []
    if stratum.uscs:
        lines = cell(name, left, right, TEXT, bold=stratum.basis == Basis.LABORATORY)
    else:
        lines = cell(name, left, right, NOTE, italic=True) if name else []
    for tag in tags:
        lines = lines + cell(tag, left, right, _TAG, bold=tag[0] == "≠", colour=INK if tag[0] == "≠" else GREY)
    return lines
