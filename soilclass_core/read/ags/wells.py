"""Pipes, tips and backfill."""

from __future__ import annotations

import re
from collections import defaultdict

from ...site.investigation import Backfill, BackfillKind, Pipe, PipePart
from .rows import AgsFile, AgsRow
from .values import as_number

# The standard abbreviations for BKFL_LEG. The first of each kind is the one that we write.
BACKFILL_CODES = {
    "901": BackfillKind.SAND,
    "902": BackfillKind.GRAVEL,
    "903": BackfillKind.BENTONITE,
    "904": BackfillKind.GROUT,
    "905": BackfillKind.ARISINGS,
    "906": BackfillKind.CONCRETE,
    "907": BackfillKind.ASPHALT,
    "910": BackfillKind.COVER,
    "909": BackfillKind.COVER,
}
_BACKFILL_WORDS = {  # the first that matches: a cement-bentonite grout is a grout
    BackfillKind.COVER: r"\bcover\b|headworks",
    BackfillKind.GROUT: r"grout|cement\W+bentonite|bentonite\W+cement",
    BackfillKind.BENTONITE: r"bentonite",
    BackfillKind.CONCRETE: r"concrete|\bcement\b",
    BackfillKind.ASPHALT: r"asphalt|tarmac|macadam|bitumen",
    BackfillKind.ARISINGS: r"arisings|spoil|cuttings|slough|collapse",
    BackfillKind.GRAVEL: r"\bgravel\b|shingle",
    BackfillKind.SAND: r"\bsand\b",
}
_SCREEN = re.compile(r"(?<!un)(?<!non-)(slot|screen|perforat|porous)|^P2\d\d\b", re.IGNORECASE)
_SYMBOL = re.compile("_(SYM|LEG|GRAP|CODE|TYPE|MAT)")  # in the name of a heading
_OPEN_PIPES = ("SP", "GWMP", "GMP", "LMP")  # the kinds of MONG_TYPE that are read through a screen


def read_backfill(file: AgsFile) -> None:
    for row in file.hole_rows("BKFL"):
        top = row.required("BKFL_TOP")
        if top is None:
            continue
        values, code = row.columns(Backfill), row.text("BKFL_LEG")
        meaning = file.meaning("BKFL_LEG", code) if code else _firms_words(row)
        # Firms give the standard's codes meanings of their own, so the file's word for a code goes first.
        kind = _backfill_kind(meaning) if meaning else BACKFILL_CODES.get(code or "") or _backfill_kind(code)
        kind = kind or _backfill_kind(values.get("description"))
        if meaning and not row.own and meaning.casefold().removesuffix(" backfill") != kind:
            values.setdefault("description", meaning)
        headings = {**row.headings, "top": "BKFL_TOP", "kind": "BKFL_LEG"}
        row.store(Backfill, headings, top=top, kind=kind and kind.value, **values)


def _firms_words(row: AgsRow) -> str | None:
    """What a heading of the firm's own calls the backfill: the meaning of its code, or else words that name a kind."""
    if row.own:
        return None
    cells = {heading: cell for heading, cell in row.cells.items() if heading.startswith("BKFL_")}
    meanings = [words for heading, cell in cells.items() if (words := row.file.meaning(heading, cell))]
    named = (words for words in (*meanings, *cells.values()) if _backfill_kind(words))
    drawn = (row.file.meaning(heading, cell) for heading, cell in cells.items() if _SYMBOL.search(heading))
    words = next(named, None) or next(filter(None, drawn), None)
    return words and " ".join(words.split())


def _backfill_kind(text: str | None) -> BackfillKind | None:
    return next((kind for kind, words in _BACKFILL_WORDS.items() if re.search(words, text or "", re.IGNORECASE)), None)


class Wells:
    """A file's monitoring points, and the name by which each one's pipe, tip and readings all go."""

    def __init__(self, file: AgsFile) -> None:
        self._file = file
        self._names: dict[tuple[str, str, float | None], str | None] = {}
        self._pipes: dict[str, dict[str, str]] = defaultdict(dict)  # by hole: each PIPE_REF, by its loose form

    def read(self) -> None:
        file = self._file
        for row in file.hole_rows("PIPE"):
            if "PIPE_REF" in row.cells:
                self._pipes[row.hole].setdefault(loose_name(row.cells["PIPE_REF"]), row.cells["PIPE_REF"])
        points = defaultdict(list)
        for row in file.hole_rows("MONG", "PREF"):
            points[row.hole].append(row)
        for rows in points.values():
            for row in rows:
                self._names[_point(row)] = self._name(row, rows)
        piped = set()
        for row in file.hole_rows("PIPE"):
            name = row.text("PIPE_REF") or self.pipe_id(row)
            self._pipe(row, name)
            piped.add((row.hole, name))
        for rows in points.values():
            for row in rows:
                self._monitoring_point(row, has_pipe=(row.hole, self.pipe_id(row)) in piped)

    def pipe_id(self, row: AgsRow) -> str | None:
        """The name of the monitoring point that a row refers to."""
        point = _point(row)
        return self._names.get(point, point[1] or None)

    def _name(self, row: AgsRow, all_rows: list[AgsRow]) -> str | None:
        _, name, distance = _point(row)
        pipes, pipe = self._pipes[row.hole], loose_name(row.cells.get("PIPE_REF", name))
        if len(all_rows) == len(pipes) == 1:
            return next(iter(pipes.values()))
        sharing = [each for each in all_rows if loose_name(each.cells.get("PIPE_REF", _point(each)[1])) == pipe]
        if pipe in pipes and len(sharing) == 1:
            return pipes[pipe]
        if distance and sum(_point(each)[1] == name for each in all_rows) > 1:
            return f"{name or 'Tip'} at {distance:g}"
        return name or None

    def _pipe(self, row: AgsRow, name: str | None) -> None:
        top = row.required("PIPE_TOP")
        if top is None:
            return
        values = row.columns(Pipe)
        codes = [(heading, row.text(heading)) for heading in ("PIPE_TYPE", "PIPE_LEG")]
        words = [self._file.meaning(heading, code) or code for heading, code in codes]
        said = next(filter(None, [*words, values.get("description"), values.get("remarks")]), None)
        part = (PipePart.SCREEN if _SCREEN.search(said) else PipePart.PLAIN).value if said else None
        values["diameter"] = values.get("diameter") or None  # programs write 0 for a blank
        headings = {**row.headings, "top": "PIPE_TOP", "pipe_id": "PIPE_REF", "part": "PIPE_TYPE"}
        row.store(Pipe, headings, pipe_id=name, top=top, part=part, **values)

    def _monitoring_point(self, row: AgsRow, *, has_pipe: bool) -> None:
        row.take()  # it names the readings, even where it gives no depth
        group = row.group.name
        tip, top, base = ("PREF_TDEP", "PREF_TRPS", "PREF_BRPS") if group == "PREF" else _MONG_DEPTHS
        code = row.text(f"{group}_TYPE")
        fittings = [row.text(heading) for heading in (f"{group}_REM", "MONP_HDWK", "MONP_COMP")]
        shared = {
            "pipe_id": self.pipe_id(row),
            "description": row.text("MONG_DETL") or self._file.meaning(f"{group}_TYPE", code) or code,
            "date": row.date(f"{group}_DATE"),
            "remarks": "; ".join(each for each in fittings if each and each.lower() != "none") or None,
        }
        headings = {"description": "MONG_DETL", "date": f"{group}_DATE", "remarks": f"{group}_REM"}
        zone, depth = (row.length(top), row.length(base)), row.length(tip)
        if zone[0] is not None and zone[1]:
            places = {**headings, "top": top, "base": base}
            row.store(Pipe, places, **shared, top=zone[0], base=zone[1], part=PipePart.RESPONSE_ZONE.value)
            shared["remarks"] = None
        if depth and not (has_pipe and (code or "SP").upper() in _OPEN_PIPES):
            row.store(Pipe, {**headings, "top": tip}, **shared, top=depth, part=PipePart.TIP.value)


_MONG_DEPTHS = ("MONG_DIS", "MONG_TRZ", "MONG_BRZ")


def _point(row: AgsRow) -> tuple[str, str, float | None]:
    cells = row.written
    return row.hole, cells.get("MONG_ID", ""), as_number(cells.get("MONG_DIS") or cells.get("PREF_TDEP", ""))


def loose_name(name: str) -> str:
    """One program calls a pipe `1` in PIPE and `Pipe 1` in MONG."""
    return name.casefold().removeprefix("pipe").strip()
