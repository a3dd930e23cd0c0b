"""An AGS file's rows. Reading a cell uses it up, so what is left of a row is what we do not know."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...base.errors import SoilclassError
from ...base.units import Unit
from ...site.records import Borehole, HoleRow, Row
from ...site.schema import SITE_UNIT
from ..batch import Batch, Entry
from ..drafts import Draft, Drafts
from ..measures import convert
from ..report import Notices
from .headings import (
    COLUMNS,
    ESCAPES,
    GROUP_NAMES,
    HEADING_NAMES,
    OWN_COLUMN,
    OWN_TABLE,
    SCHEMA,
    USER_COLUMN,
    unescaped,
)
from .syntax import Group
from .values import as_number, moment, tidy, typed

_NOTHING = frozenset(("-", "--", "n/a", "na", "nr", "null", "none", "nan", "#n/a"))
_PLACEHOLDER = re.compile(r"-?9{4,5}([.,]9*0*)?|-999([.,]9*0*)?")
_REPEATED = ("borehole_id", "pipe_id", "test_id", "remarks")  # texts that a million readings can share
_DEPTHS = ("GEOL_TOP", "GEOL_BASE", "LOCA_FDEP", "SAMP_TOP", "ISPT_TOP", "LOCA_GL")
_DICTIONARY_UNITS = {"kN/m3": "Mg/m3", "RUCS_UCS": "MPa", "ROCK_UCS": "MPa"}  # for a heading whose unit is blank


class Origin(NamedTuple):
    """A row that a record was read from, and the headings that held its columns as they are."""

    group: str
    line: int
    headings: Mapping[str, str]  # by column


class AgsFile:
    """The groups of a file, and the batch that is being made from them."""

    def __init__(self, version: int, groups: list[Group], batch: Batch, *, trace: bool = False) -> None:
        self.version, self.groups, self.batch = version, [_renamed(group) for group in groups], batch
        self.source_groups = groups  # under the file's own names
        self.drafts = Drafts()
        self.holes: dict[str, Draft] = {}
        self.notices = Notices()
        self.taken = {group.tally: bytearray(len(group.rows)) for group in groups}  # 1 for a row that gave a value
        self.origins: dict[int, list[Origin]] | None = {} if trace else None  # by the id() of a record
        self._spellings: dict[str, str] = {}
        self.escapes = False
        self.declared: dict[tuple[str, str], str] = {}
        transmissions = [row.cells for row in self.rows("TRAN")]
        self.ours = any(ESCAPES in cells.get("TRAN_REM", "") for cells in transmissions)
        self.escapes = any(ESCAPES in text for cells in transmissions for text in cells.values())
        self.declared = {
            (row.text("DICT_GRP") or "", row.text("DICT_HDNG") or ""): row.cells["DICT_REM"]
            for row in self.rows("DICT")
            if row.cells.get("DICT_REM", "").startswith((OWN_COLUMN, USER_COLUMN, OWN_TABLE))
        }
        # A file that we translated from AGS3 declares every column of the user's own, under the name that it had.
        self.keeps_cells = not any(row.own.get("declared") for row in self.rows("TRAN"))
        self._meanings = {
            (HEADING_NAMES.get(heading, heading), row.text("ABBR_CODE")): row.text("ABBR_DESC")
            for row in self.rows("ABBR")
            if (heading := (row.text("ABBR_HDNG") or "").lstrip("?"))
        }
        self.batch.unit = self.batch.unit or self._depth_unit()

    def rows(self, *names: str) -> Iterator[AgsRow]:
        for name in names:
            for group in self.groups:
                if group.name == name:
                    yield from (AgsRow(self, group, index) for index in range(len(group.rows)))

    def hole_rows(self, *names: str) -> Iterator[AgsRow]:
        """The rows that name a hole, with `hole` set to its id as LOCA spells it."""
        for row in self.rows(*names):
            name = row.text("LOCA_ID")
            if name is None:
                row.leave_out("it names no hole")
                continue
            loosely = self.hole_id(name)
            row.hole = name if row.group.name == "LOCA" else loosely
            yield row

    def unescaped(self, cell: str) -> str:
        return unescaped(cell) if self.escapes else cell

    def hole_id(self, name: str) -> str:
        loosely = self._spellings.setdefault(name.casefold(), name)
        return name if name in self.holes else loosely

    def meaning(self, heading: str, code: str | None) -> str | None:
        """What ABBR says that a code, or codes joined by +, stand for. None where it adds nothing."""
        whole = self._meanings.get((heading, code))
        parts = [whole] if whole else [self._meanings.get((heading, part)) for part in (code or "").split("+")]
        text = ", ".join(part for part in parts if part)
        useless = not all(parts) or text.casefold() in ("undefined", ", ".join((code or "").split("+")).casefold())
        return None if useless or text == code else text

    def _depth_unit(self) -> Unit | None:
        stated = Counter(
            unit for group in self.groups for name in _DEPTHS if (unit := (group.units or {}).get(name)) and group.rows
        )
        for symbol, _ in stated.most_common():
            metres = convert(1.0, symbol, "m")
            if metres is None:
                raise SoilclassError(f"{self.batch.file}: its depths are in {symbol!r}, which is not a unit of length")
            return Unit.FEET if metres in (0.3048, 0.0254) else Unit.METRES
        # Before its third edition the format had no line of units, and allowed only metres.
        return Unit.METRES if self.version == 3 and all(group.units is None for group in self.groups) else None


def _renamed(group: Group) -> Group:
    """The group under the names of AGS4."""
    names = {old: new for old, new in HEADING_NAMES.items() if new not in group.headings}
    return replace(
        group,
        name=GROUP_NAMES.get(group.name, group.name),
        headings=[names.get(name, name) for name in group.headings],
        units=group.units and {names.get(name, name): unit for name, unit in group.units.items()},
    )


class AgsRow:
    __slots__ = ("cells", "file", "group", "headings", "hole", "index", "line", "own", "tally", "users", "written")

    def __init__(self, file: AgsFile, group: Group, index: int) -> None:
        self.file, self.group, self.tally, self.index = file, group, group.tally, index
        self.line, cells = group.rows[index]
        self.hole = ""
        self.headings: dict[str, str] = {}  # by column, the heading that gave it
        self.cells = {name: tidy(cell) for name, cell in zip(group.headings, cells) if cell and not cell.isspace()}
        if file.escapes:
            self.cells = {name: unescaped(cell) for name, cell in self.cells.items()}
        self.written = dict(self.cells)  # which reading does not use up
        self.own: dict[str, Any] = {}
        self.users: dict[str, Any] = {}
        for name in [name for name in self.cells if (group.name, name) in file.declared] if file.declared else ():
            meaning = file.declared[group.name, name]
            cells_of = self.own if meaning.startswith(OWN_COLUMN) else self.users
            cells_of[meaning.partition(": ")[2]] = typed(self.cells.pop(name), group.types.get(name, "X"))

    @property
    def ours(self) -> bool:
        """Whether Soilclass wrote the row from a record. It then says everything outright, and nothing is inferred."""
        return "sample_id" in self.own or "dry" in self.own

    def text(self, heading: str) -> str | None:
        return self.cells.pop(heading, None)

    def number(self, heading: str, unit: str = "", *, quiet: bool = False) -> float | None:
        """The value in `unit`. One that cannot be read stays in the row as it was written, with a warning."""
        written = self.cells.get(heading)
        if written is None:
            return None
        if written.lower() in _NOTHING or (
            unit == SITE_UNIT and not self.file.ours and _PLACEHOLDER.fullmatch(written)
        ):
            del self.cells[heading]
            return None
        stated = self.unit(heading)
        value = as_number(written.removesuffix(stated or unit).strip())
        if value is None:
            if not quiet:
                self.warn(f"{heading} is {written[:40]!r}, which is not a number; it is kept as text", heading)
            return None
        target = str(self.file.batch.unit or "") if unit == SITE_UNIT else unit
        source = stated or dictionary_unit(heading, unit, self.file.version)
        if target == "%" and convert(1, source, "m") is None:  # percentages are headed in many ways
            source = target
        if unit == SITE_UNIT and source != target and (metres := convert(1, source, "m")) and self.file.batch.unit:
            value = round(value * (metres / self.file.batch.unit.metres), 6)  # as a whole file's depths are converted
        elif source and target:
            value = convert(value, source, target)
        if value is not None:
            del self.cells[heading]
        elif not quiet:
            self.warn(f"{heading} is in {source!r}, which cannot be converted to {target}; it is kept as text")
        return value

    def length(self, heading: str) -> float | None:
        return self.number(heading, SITE_UNIT)

    def required(self, heading: str, unit: str = SITE_UNIT) -> float | None:
        """A number without which the row means nothing, and is left out."""
        written = self.cells.get(heading)
        value = self.number(heading, unit, quiet=True)
        if value is None:
            unusable = f"is in {self.unit(heading)!r}" if as_number(written or "") else f"is {(written or '')[:40]!r}"
            self.leave_out(
                f"{heading} {unusable}, which cannot be read" if heading in self.cells else f"{heading} is empty"
            )
        return value

    def measure(self, heading: str, unit: str) -> dict[str, Any]:
        """A general table's `value` and `unit`, or its `text` where the cell is no plain number: >120."""
        value = self.number(heading, unit, quiet=True)
        if value is not None:
            return {"value": value, "unit": unit or None}
        written, stated = self.text(heading), self.unit(heading)
        if written is None:
            return {}
        value = as_number(written)
        if value is None:
            return {"text": written, "unit": (unit if convert(1, stated or unit, unit) == 1 else stated) or None}
        self.warn(f"{heading} is in {stated!r}, which cannot be converted to {unit}; it is stored in that unit")
        return {"value": value, "unit": stated}

    def unit(self, heading: str) -> str:
        return (self.group.units or {}).get(heading, "")

    def date(self, heading: str, time_heading: str = "") -> str | None:
        written = self.text(heading)
        time = self.text(time_heading) if written else None
        return written and moment(f"{written} {time.zfill(4)}" if time else written, self.unit(heading))

    def columns(self, record: type[Row], group: str | None = None) -> dict[str, Any]:
        """The values of the headings that hold a column as it is."""
        values: dict[str, Any] = {}
        for heading, name in COLUMNS[group or self.group.name].items():
            if heading in self.cells and name not in values:
                column = SCHEMA[record.table][name]
                read = self.date if name.endswith("date") else self.text
                value = read(heading) if column.kind is str else self.number(heading, column.unit)
                if value is not None:
                    values[name], self.headings[name] = value, heading
        return values

    def add(self, record: type[HoleRow], **values: Any) -> Draft:
        draft = self.file.drafts.add(record, self.tally, self.line, **{**values, "borehole_id": self.hole})
        self.gives(draft)
        return draft

    def store(self, record: type[HoleRow], headings: Mapping[str, str], /, **values: Any) -> None:
        """Make a record that no other row adds to. It needs no draft, which a million readings could not afford."""
        values = {name: value for name, value in values.items() if value is not None}
        values["borehole_id"] = self.hole
        for name in _REPEATED:
            if name in values:
                values[name] = sys.intern(values[name])
        if self.own or self.users:
            values.update(self.own_columns(record), extra=self.users or None)
        made = record.around(values)
        self.file.batch.entries.append(Entry(made, self.tally, self.line))
        self.take()
        if self.file.origins is not None:
            self.file.origins[id(made)] = [Origin(self.group.name, self.line, headings)]

    def set_aside(self) -> AgsRow:
        """The row, with no more than `finish` needs: there may be one for every sample."""
        self.cells, self.written = dict(self.cells.items()), {}  # a dict keeps the room of what was taken from it
        self.headings = {} if self.file.origins is None else self.headings
        return self

    def take(self) -> None:
        """Count the row as one that the site's own tables hold."""
        self.file.taken[self.tally][self.index] = 1

    def gives(self, draft: Draft, headings: Mapping[str, str] | None = None) -> None:
        self.take()
        if self.file.origins is not None:
            origin = Origin(self.group.name, self.line, self.headings if headings is None else headings)
            draft.origins += () if origin in draft.origins else (origin,)

    def finish(self, draft: Draft, *, prefixed: bool = False) -> None:
        """Give the record the rest of the row. `prefixed` tells apart the headings that many groups have."""
        start = f"{self.tally.table}_"
        own = (start, f"{self.group.name}_")
        names = {start + n if prefixed and not n.startswith(own) else n: n for n in self.cells}
        if self.file.keeps_cells:
            draft.keep({name: self.cells[heading] for name, heading in names.items()})
            self.headings.update(names)
        draft.values.update(self.own_columns(draft.kind))
        draft.exact.update(self.users)
        self.gives(draft)

    def own_columns(self, record: type[Row]) -> dict[str, Any]:
        """The observations among the headings that Soilclass defined. Results are worked out afresh."""
        known, values = SCHEMA[record.table], {}
        for name, value in self.own.items():
            if name in known and not known[name].result:
                if isinstance(value, str) == (known[name].kind is str):
                    values[name] = known[name].kind(value)
                else:
                    self.warn(f"{name} is {value!r}, which is not the kind of value that it should be")
        if record is Borehole:
            values.update({name: self.own[name] for name in "xy" if isinstance(self.own.get(name), float)})
        return values

    def borehole(self) -> Draft | None:
        found = self.file.holes.get(self.hole)
        if found is None:
            self.leave_out(f"the file has no hole {self.hole!r}")
        return found

    def leave_out(self, reason: str) -> None:
        self.tally.left_out.append((self.line, reason))

    def warn(self, message: str, kind: str | None = None) -> None:
        """Many warnings of one `kind` make a single line."""
        self.file.notices.add(self.tally, self.line, message, kind)


def dictionary_unit(heading: str, wanted: str, version: int = 4) -> str:
    """The unit of a heading whose own is blank, where that is not the one in which we store its values."""
    if heading.startswith(("SCPT_FRES", "SCPT_PWP")):
        return "MPa" if version == 4 else "kPa"
    return _DICTIONARY_UNITS.get(heading) or _DICTIONARY_UNITS.get(wanted, "")
