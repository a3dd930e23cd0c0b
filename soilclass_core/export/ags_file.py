"""Rows of values as an AGS4 file, with the groups that describe the file itself. Rules are those of edition 4.1.1."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import chain, product
from string import ascii_uppercase, digits
from typing import Any

from ..read.ags.headings import OWN_COLUMN, escaped

EDITION = "4.1.1"

_SPECIMEN = "LOCA_ID*:ID SAMP_TOP*:2DP:L SAMP_REF*:X SAMP_TYPE*:PA SAMP_ID*:ID SPEC_REF*:X SPEC_DPTH*:2DP:L"
# The standard headings that we write, in the dictionary's order (rule 7), as NAME:type:unit. A star marks a key, and
# L is the site's unit. A number has at least the decimal places of its type, and as many more as its values need.
_STANDARD = {
    "PROJ": "PROJ_ID*:ID PROJ_NAME:X PROJ_LOC:X PROJ_CLNT:X PROJ_CONT:X PROJ_ENG:X PROJ_MEMO:X",
    "TRAN": "TRAN_ISNO*:X TRAN_DATE:DT TRAN_PROD:X TRAN_STAT:X TRAN_AGS:X TRAN_RECV:X TRAN_DLIM:X TRAN_RCON:X"
    " TRAN_REM:X",
    "LOCA": "LOCA_ID*:ID LOCA_TYPE:PA LOCA_NATE:2DP:MAP LOCA_NATN:2DP:MAP LOCA_GREF:PA LOCA_GL:2DP:L LOCA_REM:X"
    " LOCA_FDEP:2DP:L LOCA_STAR:DT LOCA_TERM:X LOCA_ENDD:DT LOCA_LAT:DMS LOCA_LON:DMS LOCA_LLZ:X LOCA_CNGE:X",
    "HDPH": "LOCA_ID*:ID HDPH_TOP*:2DP:L HDPH_BASE*:2DP:L HDPH_TYPE*:PA HDPH_CREW:X HDPH_EXC:X HDPH_LOG:X HDPH_METH:X",
    "HORN": "LOCA_ID*:ID HORN_TOP*:2DP:L HORN_BASE*:2DP:L HORN_INCL:0DP:deg",
    "GEOL": "LOCA_ID*:ID GEOL_TOP*:2DP:L GEOL_BASE*:2DP:L GEOL_DESC:X GEOL_LEG:PA GEOL_FORM:X",
    "DETL": "LOCA_ID*:ID DETL_TOP*:2DP:L DETL_BASE*:2DP:L DETL_DESC:X",
    "SAMP": "LOCA_ID*:ID SAMP_TOP*:2DP:L SAMP_REF*:X SAMP_TYPE*:PA SAMP_ID*:ID SAMP_BASE:2DP:L SAMP_RECV:0DP:%"
    " SAMP_REM:X SAMP_DESC:X",
    "ISPT": "LOCA_ID*:ID ISPT_TOP*:2DP:L ISPT_NVAL:0DP ISPT_REP:X ISPT_ERAT:0DP:%",
    "CORE": "LOCA_ID*:ID CORE_TOP*:2DP:L CORE_BASE*:2DP:L CORE_PREC:0DP:% CORE_RQD:0DP:%",
    "LLPL": f"{_SPECIMEN} LLPL_LL:0DP:% LLPL_PL:XN:% LLPL_PI:0DP",
    "LNMC": f"{_SPECIMEN} LNMC_MC:X:%",
    "LDEN": f"{_SPECIMEN} LDEN_BDEN:2DP:Mg/m3 LDEN_DDEN:2DP:Mg/m3",
    "LUCT": f"{_SPECIMEN} LUCT_UCS:0DP:kPa",
    "GRAG": _SPECIMEN,
    "GRAT": f"{_SPECIMEN} GRAT_SIZE*:3DP:mm GRAT_PERP:0DP:%",
    "WSTG": "LOCA_ID*:ID WSTG_DPTH*:2DP:L WSTG_DTIM:DT WSTG_REM:X",
    "PTIM": "LOCA_ID*:ID PTIM_DTIM*:DT PTIM_WAT:XN:L PTIM_REM:X",
    "MONG": "LOCA_ID*:ID MONG_ID*:X MONG_DIS*:2DP:L",
    "MOND": "LOCA_ID*:ID MONG_ID*:X MONG_DIS*:2DP:L MOND_DTIM*:DT MOND_TYPE*:PA MOND_REF*:X MOND_RDNG:XN MOND_UNIT:PU"
    " MOND_REM:X",
    "DICT": "DICT_TYPE*:PA DICT_GRP*:X DICT_HDNG*:X DICT_STAT:PA DICT_DTYP:PT DICT_DESC:X DICT_UNIT:PU DICT_REM:X",
    "ABBR": "ABBR_HDNG*:X ABBR_CODE*:X ABBR_DESC:X",
    "UNIT": "UNIT_UNIT*:X UNIT_DESC:X",
    "TYPE": "TYPE_TYPE*:X TYPE_DESC:X",
}
_ABOUT_THE_FILE = ("DICT", "ABBR", "UNIT", "TYPE")
_DAY, _MINUTE = "yyyy-mm-dd", "yyyy-mm-ddThh:mm"
_TYPES = {
    "ID": "Unique identifier",
    "X": "Text",
    "XN": "Text or a number",
    "PA": "Text listed in the ABBR group",
    "PT": "Text listed in the TYPE group",
    "PU": "Text listed in the UNIT group",
    "DT": "Date, or date and time",
    "DMS": "Degrees:minutes:seconds",
    "YN": "Yes or no",
}
_UNITS = {
    "m": "metre",
    "ft": "foot",
    "mm": "millimetre",
    "%": "percent",
    "deg": "degree",
    "kg": "kilogram",
    "kPa": "kilopascal",
    "kN/m3": "kilonewtons per cubic metre",
    "Mg/m3": "megagrams per cubic metre",
    _DAY: "year, month and day",
    _MINUTE: "year, month, day, hour and minute",
}


@dataclass(frozen=True)
class Defined:
    """A value for which the dictionary has no heading. `remark` is its DICT_REM, which tells one from another."""

    remark: str
    description: str
    unit: str = ""


@dataclass(frozen=True)
class _Heading:
    source: str | Defined  # its key in the rows
    name: str
    kind: str
    unit: str = ""
    key: bool = False


_SEQUENCE = Defined(f"{OWN_COLUMN}sequence", "Tells apart rows whose standard keys are the same")
Row = dict[Any, Any]  # by standard heading or `Defined`


@dataclass
class AgsWriter:
    units: Mapping[str, str]  # what L and MAP stand for
    groups: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    meanings: dict[tuple[str, str], str] = field(default_factory=dict)  # of the codes, by heading and code

    def add(self, group: str, row: Row) -> Row:
        self.groups[group].append({source: value for source, value in row.items() if value is not None and value != ""})
        return self.groups[group][-1]

    def text(self) -> str:
        filled = [group for group in _STANDARD if self.groups[group]]
        headings = self._with_decimals({group: self._headings(group) for group in filled})
        for group, each in headings.items():
            self._define(group, each)
        headings["DICT"] = self._headings("DICT")
        self._explain(headings)
        headings.update({group: self._headings(group) for group in _ABOUT_THE_FILE})
        return "\r\n".join("".join(self._lines(group, each)) for group, each in headings.items())

    def _headings(self, group: str) -> list[_Heading]:
        rows, headings = self.groups[group], []
        for declared in _STANDARD[group].split():
            marked, kind, unit = [*declared.split(":"), ""][:3]
            name, key = marked.rstrip("*"), marked.endswith("*")
            if kind == "DT":
                unit = _MINUTE if any(len(row.get(name, "")) > len(_DAY) for row in rows) else _DAY
            if key or any(name in row for row in rows):
                headings.append(_Heading(name, name, kind, self.units.get(unit, unit), key))
        _number_repeats(rows, [heading.name for heading in headings if heading.key])
        taken = {"LOCA_XTRL"}  # the one standard heading that looks like ours
        for source in dict.fromkeys(source for row in rows for source in row if isinstance(source, Defined)):
            name = next(name for name in _names(group, source) if name not in taken)
            taken.add(name)
            kind = _kind({type(row[source]) for row in rows if source in row})
            headings.append(_Heading(source, name, kind, self.units.get(source.unit, source.unit), source is _SEQUENCE))
        return headings

    def _with_decimals(self, headings: dict[str, list[_Heading]]) -> dict[str, list[_Heading]]:
        """A key must be written alike in a parent and its children (rule 10c), so all groups share its decimals."""
        places: dict[str, int] = {}
        for group, heading in ((group, h) for group, each in headings.items() for h in each if h.kind.endswith("DP")):
            values = {row[heading.source] for row in self.groups[group] if heading.source in row}
            needed = (-int(Decimal(repr(value)).normalize().as_tuple().exponent) for value in values)
            places[heading.name] = max(places.get(heading.name, 0), int(heading.kind[:-2]), *needed)
        return {
            group: [replace(h, kind=f"{places[h.name]}DP") if h.name in places else h for h in each]
            for group, each in headings.items()
        }

    def _define(self, group: str, headings: Iterable[_Heading]) -> None:
        """Rule 18: a heading that is not in the standard dictionary is defined in DICT."""
        names = [declared.partition(":")[0].rstrip("*") for declared in _STANDARD["DICT"].split()]
        for heading in headings:
            if isinstance(heading.source, Defined):
                status, source = "KEY" if heading.key else "OTHER", heading.source
                cells = ("HEADING", group, heading.name, status, heading.kind, source.description, heading.unit)
                self.add("DICT", dict(zip(names, (*cells, source.remark))))

    def _explain(self, headings: Mapping[str, Sequence[_Heading]]) -> None:
        """Rules 15 to 17: every unit, abbreviation and type in the file is listed."""
        codes: set[tuple[str, str]] = set()
        units = {row["MOND_UNIT"] for row in self.groups["MOND"]}
        for group, each in headings.items():
            units.update(heading.unit for heading in each if heading.unit)
            for name in (heading.name for heading in each if heading.kind == "PA"):
                codes.update((name, code) for row in self.groups[group] if name in row for code in row[name].split("+"))
        for name, code in sorted(codes):
            self.add("ABBR", {"ABBR_HDNG": name, "ABBR_CODE": code, "ABBR_DESC": self.meanings.get((name, code), code)})
        for unit in sorted(units):
            self.add("UNIT", {"UNIT_UNIT": unit, "UNIT_DESC": _UNITS.get(unit, unit)})
        for kind in sorted({heading.kind for each in headings.values() for heading in each}):
            self.add("TYPE", {"TYPE_TYPE": kind, "TYPE_DESC": _TYPES.get(kind, f"A number with {kind[:-2]} decimals")})

    def _lines(self, group: str, headings: Sequence[_Heading]) -> Iterator[str]:
        yield _line(["GROUP", group])
        yield _line(["HEADING", *(heading.name for heading in headings)])
        yield _line(["UNIT", *(heading.unit for heading in headings)])
        yield _line(["TYPE", *(heading.kind for heading in headings)])
        for row in self.groups[group]:
            yield _line(["DATA", *(_cell(row[h.source], h) if h.source in row else "" for h in headings)])


def _number_repeats(rows: Sequence[Row], keys: Sequence[str]) -> None:
    """Rule 10a: no two rows have the same keys. Where the site has such rows, a key of our own parts them."""
    identities = [tuple(row.get(name) for name in keys) for row in rows]
    if len(set(identities)) < len(rows):
        seen: Counter[tuple[Any, ...]] = Counter()
        for row, identity in zip(rows, identities):
            seen[identity] += 1
            row[_SEQUENCE] = seen[identity]


def _names(group: str, source: Defined) -> Iterator[str]:
    """Rule 19: the group's name and four characters, here X and as much of the column's name as is free."""
    words = re.findall("[A-Z0-9]+", source.remark.partition(": ")[2].upper()) or ["U"]
    whole, initials = "".join(words), "".join(word[0] for word in words)
    symbols = digits + ascii_uppercase
    wanted = (whole[:3], (whole[:2] + words[-1][0]) if len(words) < 3 else initials[-3:])
    ends = chain(wanted, (whole[:2] + last for last in symbols), map("".join, product(symbols, repeat=3)))
    return (f"{group}_X{end}" for end in ends)


def _kind(types: set[type]) -> str:
    if types == {bool}:
        return "YN"
    return "0DP" if types == {int} else "1DP" if types <= {int, float} else "X"


def _cell(value: Any, heading: _Heading) -> str:
    if heading.kind.endswith("DP"):
        return f"{Decimal(repr(value + 0)):.{heading.kind[:-2]}f}"
    if heading.kind == "YN":
        return "Y" if value else "N"
    if heading.unit == _MINUTE:
        return f"{value} 00:00"[: len(_MINUTE)].replace(" ", "T")
    return repr(value).removesuffix(".0") if isinstance(value, float) else escaped(str(value))


def _line(cells: Iterable[str]) -> str:
    """Rules 2a and 5."""
    return '"' + '","'.join(cell.replace('"', '""') for cell in cells) + '"\r\n'
