"""What no reader took: counted, and stored as it came. So the account cannot call a value stored that is not."""

from __future__ import annotations

import io
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from json.encoder import encode_basestring

from ...site.source_records import SourceRow, SourceTable
from ..batch import Tally
from .context import Context
from .document import Fate, Node

# Elements that hold the file together, and say nothing of the ground.
_STRUCTURE = frozenset(
    "linearReferencing typeData index activityType lithologyClassificationType geoUnitType discontinuityType".split()
)
_USUAL = {
    "investigationTarget": "Natural Ground",
    "measurementTechnique": "measured",
    "trueTopObserved": "true",
    "trueBaseObserved": "true",
}
_INDEX = re.compile(r"\[\d+\]")
_TAKEN, _LEFT_OUT = Fate.TAKEN, Fate.LEFT_OUT  # looked up once, for millions of elements


class Remainder:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._unread: Counter[str] = Counter()
        self._headings: dict[str, dict[str, None]] = defaultdict(dict)
        self._modelled: set[str] = set()

    def take(self, features: Sequence[Node]) -> None:
        """A feature with any unread value is stored whole, since the value means little without the rest."""
        counted = {tally.table for tally in self._context.batch.tallies}
        for feature in features:
            names: list[str] = []
            is_read, is_left = _survey(feature, "", names)
            if not (is_read or is_left or feature.tag in counted):  # it only refers to others, as a group does
                names, is_left = [feature.tag], True
            if is_left and feature.tag != "DocumentInformation":
                self._unread.update(names)
                self._modelled.update([feature.tag] if is_read else [])
                self._store(feature)

    def _store(self, feature: Node) -> None:
        context, batch = self._context, self._context.batch
        headings = self._headings[feature.tag]
        text = io.StringIO()  # of JSON: a dict of a large feature's cells would take five times the memory
        for path, value in chain([("id", feature.id)] if feature.id else [], _flatten(feature, "")):
            headings[_INDEX.sub("", path) if "[" in path else path] = None
            text.write(f"{', ' if text.tell() else ''}{encode_basestring(path)}: {encode_basestring(value)}")
        line = context.lines.get(feature.id) or context.lines.get(feature.first("samplingFeatureRef").target)
        sample = context.samples.get(feature.id) or context.samples.get(feature.first("sampleRef").target)
        hole = line.borehole_id if line else sample.values["borehole_id"] if sample else ""
        cells = f"{{{text.getvalue()}}}"
        batch.source_rows.append(
            SourceRow.of(
                {"file": batch.file, "name": feature.tag, "row": feature.line, "borehole_id": hole, "cells": cells}
            )
        )

    def finish(self) -> None:
        batch = self._context.batch
        for name, paths in self._headings.items():
            listed = json.dumps([{"name": path, "unit": "", "type": ""} for path in paths], ensure_ascii=False)
            modelled = name in self._modelled
            batch.source_tables.append(
                SourceTable(file=batch.file, name=name, format="DIGGS", headings=listed, modelled=modelled)
            )
        batch.tallies += [Tally(batch.file, name, count, as_it_came=True) for name, count in self._unread.most_common()]


def _survey(node: Node, owner: str, unread: list[str]) -> tuple[bool, bool]:
    """Whether any of an element was read, and whether any is left. The largest unread parts are named in `unread`."""
    if node.fate is _LEFT_OUT:
        return True, True
    tag = node.tag
    if tag in _STRUCTURE or "href" in node.attributes or (tag == "centerLine" and _is_straight_line(node)):
        return False, False
    start, is_read = len(unread), False
    is_left = bool(node.text) and node.text != _USUAL.get(tag)
    inner = tag if tag[0].isupper() else owner
    for child in node.children:
        if child.fate is _TAKEN and not child.children:
            is_read = True
        else:
            read, left = _survey(child, inner, unread)
            is_read = is_read or read
            is_left = is_left or left
    if is_left and not is_read:
        unread[start:] = [_title(node, owner)]
    return is_read, is_left


def _is_straight_line(node: Node) -> bool:
    """A hole's two ends repeat its position, depth and inclination."""
    return len(node.peek("*/posList").split()) <= 6


def _title(node: Node, owner: str) -> str:
    return f"{owner}/{node.tag}" if owner else node.first("procedure/*").tag or node.tag


def _flatten(node: Node, path: str) -> Iterator[tuple[str, str]]:
    """By its path, such as `gradingData[2]/Grading/particleSize`, each value with its unit."""
    counts = Counter(child.tag for child in node.children) if len(node.children) > 1 else None
    seen: dict[str, int] = {}
    for child in node.children:
        name = path + child.tag
        if counts and counts[child.tag] > 1:
            seen[child.tag] = seen.get(child.tag, 0) + 1
            name += f"[{seen[child.tag]}]"
        if child.text or "href" in child.attributes:
            yield name, f"{child.text or child.get('href')} {child.get('uom')}".strip()
        for attribute, value in child.attributes.items():
            if attribute not in ("uom", "href"):
                yield f"{name}/@{attribute}", value
        if child.children and "href" not in child.attributes:
            yield from _flatten(child, f"{name}/")
