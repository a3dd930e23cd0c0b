"""Samples and their laboratory results."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ...site.ranges import COLUMN_RANGES, Zero
from ...site.records import Sample
from ..drafts import Draft, add_point, name_at, specimen
from .conditions import Conditions
from .drives import read_core_run, read_penetration, recovered
from .headings import COLUMNS, SAMPLE_KEYS, SAMPLER_CODES
from .rows import AgsFile, AgsRow
from .values import as_number

_SAMPLERS = {code: sampler.value for sampler, codes in SAMPLER_CODES.items() for code in codes}
NONPLASTIC = re.compile(r"n[./]?p\.?|non[- ]?plastic", re.IGNORECASE)
_OTHER_TESTS = (
    "LNMC LDEN TRIT TRIG TRIX LUCT LVAN LPEN RUCS RWCO RDEN ROCK".split()
)  # the better source of a value first
_LONGEST_ID = 16  # beyond this a SAMP_ID is a database key, not a name
Key = tuple[str, str, str]  # SAMP_REF, SAMP_TYPE and SAMP_ID


class Samples:
    def __init__(self, file: AgsFile, conditions: Conditions) -> None:
        self._file, self._conditions = file, conditions
        self._keys: dict[Draft, Key] = {}
        self._stated: list[tuple[AgsRow, Draft]] = []

    def read(self) -> None:
        file = self._file
        for row in file.hole_rows("SAMP"):
            if row.own.get("link"):
                row.take()
            elif (top := row.required("SAMP_TOP")) is not None:
                sample = self._new(row, top, _key(row))
                base = as_number(row.cells.get("SAMP_BASE", ""))
                values = {**recovered(row, None if base is None else base - top), **row.columns(Sample)}
                if not row.ours and not values.get("tube_blows"):  # programs write 0 for a blank
                    values.pop("tube_blows", None)
                sample.fill(values)
                if "description" not in values:  # AGS3 files have a heading of their own for the laboratory's
                    sample.offer(description=row.text("SAMP_LABD"))
                self._stated.append((row.set_aside(), sample))
        self._each(read_penetration, "ISPT", "ISPT_TOP")
        self._each(read_core_run, "CORE", "CORE_TOP")
        self._each(self._limits, "LLPL", "SAMP_TOP")
        self._each(self._limits, "CLSS", "SAMP_TOP")
        self._each(self._grading_point, "GRAT", "SAMP_TOP")
        self._each(self._grading_summary, "GRAG", "SAMP_TOP")
        for name in _OTHER_TESTS:
            if name != "TRIG" or file.version == 3:  # in AGS4 its results are all in TRIT
                self._each(self._other_test, name, "SAMP_TOP")
        self._stated.reverse()
        while self._stated:  # last, so that an exact value replaces one that a standard heading rounded
            row, sample = self._stated.pop()
            name = sample.values["sample_id"]
            row.finish(sample)
            sample.values["sample_id"] = name
            if not row.ours and sample.values.get("base") in (0, sample.values["top"]):
                del sample.values["base"]  # how a numeric field says that the sample has no length

    def _each(self, read: Callable[[AgsRow, float], Draft | None], group: str, depth: str) -> None:
        for row in self._file.hole_rows(group):
            top = row.required(depth)
            if top is None or "test" in row.own or (group in COLUMNS and not self._conditions.is_natural(row)):
                continue
            if target := read(row, top):
                row.finish(target, prefixed=True)

    def _new(self, row: AgsRow, top: float, key: Key) -> Draft:
        reference, code, unique = key
        row.headings["top"] = "SAMP_TOP"
        if row.ours:
            sample = row.add(Sample, top=top, sample_id=str(row.own["sample_id"]))
        else:
            name = code + reference if reference[:1].isdigit() and code.isalpha() else reference
            name = name or (unique if len(unique) <= _LONGEST_ID else "") or name_at(code, top)
            sample = row.add(Sample, top=top, sample_id=name, sample_type=_SAMPLERS.get(code.upper(), code or None))
            if self._file.keeps_cells:
                sample.keep(dict(zip(SAMPLE_KEYS[2:], key)))
                row.headings.update({heading: heading for heading in SAMPLE_KEYS[2:]})
        self._keys[sample] = key
        return sample

    def sample_of(self, row: AgsRow, top: float) -> Draft:
        """The sample of a laboratory row. Laboratories often leave out a part of its key."""
        key = _key(row)
        near = [sample for sample in self._file.drafts.samples_at(row.hole, top) if sample in self._keys]
        same = [sample for sample in near if self._keys[sample] == key]
        alike = same or [s for s in near if all(keys_agree(a, b) for a, b in zip(self._keys[s], key))]
        if same or len(alike) == 1:
            return alike[0]
        sample = self._new(row, top, key)
        sample.joins = not near
        return sample

    def _specimen(self, row: AgsRow, top: float, test: str) -> Draft:
        depth = row.length("SPEC_DPTH")
        sample, key = self.sample_of(row, top), (row.text("SPEC_REF"), top if depth is None else depth)
        found = specimen(sample, test, key if test == "grading" else row.line, depth)
        if depth is not None and depth != found.values["top"] and self._file.keeps_cells:
            found.keep({"SPEC_DPTH": f"{depth:g}"})
        if "description" not in found.values and not row.cells.get("SPEC_DESC", "").lower().startswith("see "):
            found.offer(description=row.text("SPEC_DESC"))
        row.gives(found, {})
        return found

    def _limits(self, row: AgsRow, top: float) -> Draft:
        limits = [heading for heading in ("LLPL_LL", "LLPL_PL", "LLPL_PI") if heading in row.cells]
        if not limits:
            return self._other_test(row, top)
        found = self._specimen(row, top, "limits")
        for heading in limits:
            # A limit of 0 is no water content: it is how a numeric field says that the test could not be done.
            zero = heading != "LLPL_PI" and as_number(row.cells[heading]) == 0
            if zero or NONPLASTIC.fullmatch(row.cells[heading]):
                del row.cells[heading]
                found.values["nonplastic"] = True
        values = row.columns(Sample, "LLPL")
        if found.values.get("nonplastic") and values.get("pi") in (0, values.get("ll")):
            values.pop("pi", None)
        found.fill({**values, **_results(row)})
        return found

    def _grading_point(self, row: AgsRow, top: float) -> Draft | None:
        size = row.required("GRAT_SIZE", "mm")
        passing = None if size is None else row.required("GRAT_PERP", "%")
        if size is None or passing is None:
            return None
        row.headings.update(size="GRAT_SIZE", passing="GRAT_PERP")
        return add_point(self._specimen(row, top, "grading"), row.tally, row.line, size, passing)

    def _grading_summary(self, row: AgsRow, top: float) -> Draft:
        found = self._specimen(row, top, "grading")
        if not found.points:
            for size, passing in _summary_curve(row):
                row.gives(add_point(found, row.tally, row.line, size, passing), {})
        return found

    def _other_test(self, row: AgsRow, top: float) -> Draft:
        sample, depth = self.sample_of(row, top), as_number(row.cells.get("SPEC_DPTH", ""))
        found = next((each for each in (sample, *sample.specimens) if depth and each.tested_at == depth), sample)
        values = _results(row)
        if self._conditions.is_drained(row):  # it gives no undrained strength, whatever heading holds its result
            values.pop("shear_strength", None)
        elif "shear_strength" not in values and not self._conditions.is_effective(row):
            deviator = row.number(f"{row.group.name}_DEVF", "kPa")
            if deviator and "shear_strength" not in found.values:
                found.join("remarks", "su is half the deviator stress")
            values["shear_strength"] = deviator / 2 if deviator else None
        found.fill(values)
        return found


def _results(row: AgsRow) -> dict[str, Any]:
    """Programs write 0 for a strength or a density that was not measured, and it must not hide one that was."""
    for heading, name in COLUMNS[row.group.name].items():
        limits = COLUMN_RANGES.get(name)
        if limits and limits.zero is Zero.FILLER and as_number(row.cells.get(heading, "")) == 0:
            del row.cells[heading]
    return row.columns(Sample)


def _key(row: AgsRow) -> Key:
    return row.text("SAMP_REF") or "", row.text("SAMP_TYPE") or "", row.text("SAMP_ID") or ""


def keys_agree(one: str, other: str) -> bool:
    return not one or not other or one.lstrip("0").casefold() == other.lstrip("0").casefold()


def _summary_curve(row: AgsRow) -> list[tuple[float, float]]:
    """The fractions of GRAG end at 63, 2, 0.063 and 0.002 mm, so they are points of a curve and not USCS fractions."""
    cobbles, gravel, sand, silt, clay, fines = (
        as_number(row.cells.get(f"GRAG_{name}", "")) for name in ("VCRE", "GRAV", "SAND", "SILT", "CLAY", "FINE")
    )
    if fines is None and silt is not None and clay is not None:
        fines = silt + clay
    through_2 = None if fines is None or sand is None else fines + sand
    through_63 = None if cobbles is None else 100 - cobbles
    if gravel is not None and through_2 is not None and through_63 is None:
        through_63 = through_2 + gravel
    elif gravel is not None and through_2 is None and through_63 is not None:
        through_2 = through_63 - gravel
    if fines is None and through_2 is not None and sand is not None:
        fines = through_2 - sand
    if through_2 is not None and 0 < through_2 - (through_63 or 100) <= 1.5:  # each fraction was rounded
        through_2 = through_63 or 100
    points = ((0.002, clay), (0.063, fines), (2.0, through_2), (63.0, through_63))
    return [(size, round(passing, 6)) for size, passing in points if passing is not None]
