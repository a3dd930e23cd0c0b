"""Which of the site's tables a table is. Its columns decide; its name settles only what they leave open."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .headers import is_corrected_n
from .id_column import WORDED
from .matches import Matches
from .meanings import meanings
from .plan import BEYOND_SAMPLES, DEPTHS, LEVELS, POSITION, SIEVE_TARGET, TESTS, WELL
from .vocabulary import COLUMNS, QUANTITIES, lookup, named_term
from .words import words

_LAYER_ENDS = {"thickness", "base", "base_elevation"}
_TOPS = {"top", "interval", "top_elevation"}
_WORDS = {"description", "logged_uscs", "legend", "geology"}


def table_kind(matches: Matches) -> str | None:
    return _Evidence(matches).kind()


class _Evidence:
    def __init__(self, matches: Matches) -> None:
        table, given = matches.table, set(matches.given.values())
        self.matches, self.structure = matches, matches.structure
        self.hint = matches.hint
        empty = {column.index for column in matches.columns if not column.written}
        self.found = {kind: matches.of(kind, empty) for kind in COLUMNS}
        self.has = {kind: set(self.found[kind]) | (given & set(COLUMNS[kind])) for kind in COLUMNS}
        self.sure = {kind: set(matches.of(kind, empty, own=False)) | (given & set(COLUMNS[kind])) for kind in COLUMNS}
        has, sure, passed = self.has, self.sure, empty | set(matches.given)
        moisture = self.found["samples"].get("moisture")
        if moisture and not matches.columns[moisture.column].values:
            sure["samples"].discard("moisture")  # "moist" is a word of a description
        self.placed = table.points is not None or bool(has["boreholes"] & POSITION)
        self.tested = bool(sure["samples"] & TESTS or matches.sieves(passed) or matches.increments(passed))
        self.tested = self.tested or any(SIEVE_TARGET.fullmatch(name) for name in given)
        self.logged = bool(has["strata"] & _WORDS)
        self.sampled = bool(sure["samples"] & {"sample_id", "sample_type"})
        self.ranged = bool(sure["strata"] & (DEPTHS | LEVELS | {"thickness"}))
        depth, paired = self.found["boreholes"].get("total_depth"), self.structure.depths.columns
        if depth and len(paired) == 2 and depth.column in [each.index for each in paired.values()]:
            sure["boreholes"].discard("total_depth")  # End Depth beside Start Depth
        self.of_holes = self.placed or bool(sure["boreholes"] & {"elevation", "total_depth"})
        axes = [
            matches.columns[match.column].texts for name, match in self.found["boreholes"].items() if name in POSITION
        ]
        holes: Sequence[object] = self.structure.holes or list(zip(*axes))
        if self.of_holes and 1 < len(set(holes)) == len(holes):  # "Peat thickness" is a fact about each hole
            guessed = {name for name, match in self.found["strata"].items() if match.reason}
            headed = (sure["strata"] - guessed) & (
                DEPTHS | LEVELS | ({"thickness"} if self.logged or self.tested else set())
            )
            self.ranged = bool(headed) or (
                ({"top", "base"} <= sure["strata"] or sure["strata"] >= LEVELS) and self.logged
            )
        self.located = self.ranged or "top" in has["samples"]

    def kind(self) -> str | None:
        has, sure, hint = self.has, self.sure, self.hint
        hole = self.structure.hole
        surely_named = "borehole_id" in self.matches.given.values() or bool(hole and hole.named >= WORDED)
        if not surely_named and len(self.matches.table.rows) == 1 and not (self.located or self.tested):
            if has["site"] and (hint == "site" or (len(sure["site"]) > 1 and not self.placed)):
                return "site"
            return "boreholes" if self.placed else None
        if "size" in has["gradings"] and has["gradings"] & {"passing", "retained", "cumulative", "mass_retained"}:
            return "gradings"
        if general := self._long_form() or self._well() or self._results():
            return general
        if dated_or_placed := self._monitoring() or self._point_samples():
            return dated_or_placed
        if self._is_list(surely_named or bool(hole and hole.key)):
            return "boreholes"
        if hint == "water" and has["water"] & {"depth", "water_elevation", "event"} and not self.tested:
            return "strata" if self.logged and self.structure.depths.chained >= 0.8 else "water"
        if "depth" in has["water"] and "event" in sure["water"] and not (self.tested or self.logged or self.ranged):
            return "water"
        if {"top", "text"} <= has["remarks"] and (
            hint == "remarks" or not (self.tested or self.logged or self.sampled or hint)
        ):
            return "remarks"
        if self.located and self._is_strata():
            return "strata"
        named_so = hint in ("samples", "tests") and (self.logged or self.ranged)
        if (self.located and (self.tested or self.sampled or named_so)) or (self.tested and self.sampled):
            return "samples"
        if (
            self.of_holes
            and (self.placed or "borehole_id" in has["boreholes"])
            and not (self.ranged and self._repeats_holes())
        ):
            return "boreholes"
        return self._last_resort()

    def _last_resort(self) -> str | None:
        if self.located and any(map(is_corrected_n, self.matches.table.headers)):
            return "samples"
        if self.sure["water"] & {"depth", "water_elevation"}:
            return "water"
        return "strata" if self.of_holes and self.structure.depths.chained >= 0.8 else None

    def _written(self, kind: str, name: str) -> set[str]:
        mapped = (index for index, given in self.matches.given.items() if given == name)
        return set(
            self.matches.columns[self.found[kind][name].column if name in self.found[kind] else next(mapped)].written
        )

    def _long_form(self) -> str | None:
        has = self.has["tests"]
        if not ("quantity" in has and has & {"value", "text"} and has & {"top", "sample_id"}):
            return None
        written = self._written("tests", "quantity")
        known = {
            kind: sum((lookup(kind, text) or [""])[0] in names for text in written)
            for kind, names in QUANTITIES.items()
        }
        if any(known.values()):
            return max(known, key=known.__getitem__)
        own_names = {"quantity", "value"} <= set(self.matches.table.headers)
        return (self.hint if self.hint in QUANTITIES else "tests") if own_names else None

    def _well(self) -> str | None:
        if self.has["pipes"] & WELL and not (self.placed or self.structure.depths.chained or self.tested):
            return "boreholes" if self.of_holes and self.hint != "pipes" and not self._repeats_holes() else "pipes"
        for kind, name, section in (("pipes", "part", "pipe parts"), ("backfill", "kind", "backfill kinds")):
            if {"top", name} <= self.has[kind] and not self.tested:
                terms = [named_term(section, text) for text in self._written(kind, name)]
                telling = {"screen", "bentonite", "grout"} & set(terms) and 2 * sum(map(bool, terms)) >= len(terms) - 2
                if (self.hint == kind and any(terms)) or (telling and self.hint != "strata"):
                    return kind
        return self.hint if self.hint == "backfill" and self.ranged else None

    def _results(self) -> str | None:
        has, sure = self.has, self.sure
        sampled = sure["samples"] & (TESTS | {"sample_type"}) - {*QUANTITIES["tests"], "shear_strength", "blows"}
        sounded = has["readings"] & {*QUANTITIES["readings"], "total_blows"}
        if sounded and has["readings"] & {"top", "thickness", "interval"}:
            coned = sounded - {"blows", "pore_pressure"} or any(
                named_term("sounding kinds", header) for header in self.matches.table.headers
            )
            in_millimetres = any(match.unit == "mm" for match in self.found["readings"].values())
            if (
                self.hint == "readings"
                or sounded >= {"cone_resistance", "sleeve_friction"}
                or ((coned or in_millimetres) and not (sampled or self.sampled))
            ):
                return "readings"
        if sampled or self.logged or "blows" in has["samples"]:
            return None
        results = has["tests"] & set(QUANTITIES["tests"])
        if results and (results & BEYOND_SAMPLES or self.hint == "tests") and (self.located or self.sampled):
            return "tests"
        over_depth = "base" in sure["intervals"] and sure["intervals"] & set(QUANTITIES["intervals"])
        return "intervals" if over_depth and not (self.of_holes or self.sampled) else None

    def _monitoring(self) -> str | None:
        dated = (
            "date" in self.sure["water"] and self.has["water"] & {"depth", "water_elevation"} and self._repeats_holes()
        )
        other = self.placed or self.tested or self.logged or self.ranged or self.sampled or self.hint
        return "water" if dated and not other else None

    def _point_samples(self) -> str | None:
        """Laboratory results at places, with no depth."""
        results = self.sure["samples"] & TESTS - {"blows", "logged_n", "recovery", "rqd"}
        graded = len(results) > 1 or self.matches.sieves(set(self.matches.given))
        deep = self.located or "total_depth" in self.has["boreholes"]
        return "samples" if self.placed and graded and not deep else None

    def _is_list(self, surely_named: bool) -> bool:
        """A sheet that only its name and a vague id speak for is a lookup table."""
        if self._has_a_row_for_each_hole():
            return True
        contacts = self.logged and "top_elevation" in self.structure.depths.columns and not self.structure.holes
        if self.ranged or contacts or (self.tested and self.located):
            return False
        if self._repeats_holes() and (((self.logged or self.tested) and self.located) or not self.of_holes):
            return False
        if self.hint == "boreholes":
            return self.of_holes or surely_named or "total_depth" in self.has["boreholes"]
        return self.of_holes and self.hint in (None, "site")

    def _has_a_row_for_each_hole(self) -> bool:
        """With its position and depth, whatever the table is named, and though a few rows have a test's depth too."""
        holes, depths = self.structure.holes or (), self.structure.depths
        listed = self.placed and "total_depth" in self.sure["boreholes"] and 1 < len(set(holes)) == len(holes)
        return listed and not self.sampled and 2 * sum(map(bool, depths.spans)) < len(holes)

    def _repeats_holes(self) -> bool:
        found = self.found["boreholes"]
        naming = [self.matches.columns[found[name].column].texts for name in ("project", "building") if name in found]
        holes = self.structure.holes
        return holes is not None and len(set(zip(holes, *naming))) < 0.7 * len(holes)

    def _is_uneven(self) -> bool:
        """Layers come in any thickness. Samples that follow on have the lengths of a few samplers."""
        lengths = [round(span[1] - span[0], 2) for span in self.structure.depths.spans if span and span[1] > span[0]]
        return (
            len(lengths) > 2
            and max(map(lengths.count, lengths)) < 0.4 * len(lengths)
            and max(lengths) > 3 * min(lengths)
        )

    def _are_tops(self) -> bool:
        """Whether lone depths start at the ground in every hole, and go down by uneven steps."""
        depths = self.structure.depths
        tops = [span[0] for span in depths.spans if span]
        steps = [round(below - above, 2) for above, below in zip(tops, tops[1:]) if below > above]
        starts = [below for above, below in zip([math.inf, *tops], tops) if below < above]
        return list(depths.columns) == ["top"] and not any(starts) and len(set(steps)) > max(1, 0.6 * len(steps))

    def _is_strata(self) -> bool:
        """Rows that describe soil are strata if they follow on, even where they have tests as well."""
        chained = self.structure.depths.chained >= 0.9
        if self.hint == "strata":
            return self.logged or chained or not (self.tested or self.sampled)
        if not self.logged:
            return False
        if not self.tested and not self.sampled:
            return self.structure.depths.chained >= 0.6 or self.hint not in ("samples", "tests")
        if self.has["strata"] & _LAYER_ENDS and not (self.has["strata"] | self.has["samples"]) & _TOPS:
            return not self.sampled
        top, base = self.found["strata"].get("top"), self.found["strata"].get("base")
        if base and not top and not meanings("samples", self.matches.columns[base.column].header):
            return True  # the base of a layer, beside the depth of a test
        if top and "top" in self.matches.of("samples", {top.column}, own=False):
            return chained or self.hint != "samples"  # the samples have depths of their own
        if self._are_tops() and not self.sampled and self.hint != "samples":
            return True
        if not chained or "description" not in self.has["strata"]:
            return False
        if self.hint == "samples":  # as many a file of examples is named
            layered = any("stratum" in words(header) for header in self.matches.table.headers)
            return not self.sampled and (layered or self._is_uneven())
        return not self.sampled or self._is_uneven()
