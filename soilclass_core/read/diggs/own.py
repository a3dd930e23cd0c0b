"""The values that Soilclass's export could give no element of DIGGS's own. Each is a Parameter that names its owner."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from sys import intern
from typing import Any

from ...site.model import OBSERVATIONS
from ...site.records import Borehole, HoleRow, Row, SiteInfo
from ...site.schema import columns
from ..batch import Batch
from ..drafts import Draft
from .document import NO_ATTRIBUTES, Node

CODE_SPACE = "urn:soilclass:"  # then what kind of value it is, and after a # the id of the element that it is about
COLUMN = "column"
USER_COLUMNS = {str: "text", float: "real", int: "integer", bool: "boolean"}
PROJECT = "project"  # the project's id
UNLISTED = "unlisted"  # marks a hole that other rows name, though the site has no record of it
_TYPES = {name: kind for kind, name in USER_COLUMNS.items()}
_COLUMNS = {
    kind.table: {each.name: each.kind for each in columns(kind) if not each.result and each.name != "borehole_id"}
    for kind in OBSERVATIONS
}
_COLUMNS[Borehole.table][UNLISTED] = bool
_COLUMNS[SiteInfo.table]["crs"] = str


class _Value:
    __slots__ = ("is_used", "line", "name", "space", "text")

    def __init__(self, space: str, name: str, text: str, line: int) -> None:
        self.space, self.name, self.text, self.line = intern(space), intern(name), text, line
        self.is_used = False


class OwnValues:
    def __init__(self) -> None:
        self._by_owner: dict[str, list[_Value]] = defaultdict(list)
        self._drafts: list[tuple[Draft, str]] = []
        self._unlisted: set[str] = set()

    def collect(self, parameters: Sequence[Node]) -> None:
        """An owner may come in a later part of the file, when these elements are gone."""
        for parameter in parameters:
            space, _, owner = parameter.first("parameterName").get("codeSpace").partition("#")
            if space.startswith(CODE_SPACE):
                name, text = parameter.words("parameterName") or "", parameter.words("parameterValue") or ""
                self._by_owner[owner].append(_Value(space.removeprefix(CODE_SPACE), name, text, parameter.line))

    def has(self, owner: str) -> bool:
        return owner in self._by_owner

    def belong_to(self, draft: Draft, owner: str) -> None:
        if owner in self._by_owner:
            self._drafts.append((draft, owner))

    def apply(self, batch: Batch) -> None:
        """They stand in the place of what was read. A column's parameter without a value empties it."""
        for draft, owner in self._drafts:
            values, extra = self.take(draft.kind, owner)
            if values.pop(UNLISTED, None):
                self._unlisted.add(draft.values["borehole_id"])
            draft.values.update(values)
            draft.exact.update(extra)
        if self.has(PROJECT):
            values, extra = self.take(SiteInfo, PROJECT)
            batch.crs = values.pop("crs", batch.crs)
            batch.info = batch.info.updated(**values, extra=extra or None)

    def is_listed(self, record: HoleRow) -> bool:
        return not (isinstance(record, Borehole) and record.borehole_id in self._unlisted)

    def take(self, kind: type[Row], owner: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """The values of the record's columns, and of the user's own."""
        values: dict[str, Any] = {}
        extra: dict[str, Any] = {}
        for each in self._by_owner[owner]:
            space, name, text = each.space, each.name, each.text
            wanted = _COLUMNS[kind.table].get(name) if space == COLUMN else _TYPES.get(space)
            if wanted and (text or name not in ("top", "sample_id") or kind.table == "tests"):
                with suppress(ValueError):  # it then stays unused, and is stored as it came
                    value = None if not text else text == "true" if wanted is bool else wanted(text)
                    (values if space == COLUMN else extra)[name] = value
                    each.is_used = True
        return values, extra

    def finish(self) -> list[Node]:
        """The parameters that no record could take, as elements again."""
        unused = []
        for owner, values in self._by_owner.items():
            for each in (each for each in values if not each.is_used):
                name = Node("parameterName", {"codeSpace": f"{CODE_SPACE}{each.space}#{owner}"}, "", 0, each.name, ())
                value = Node("parameterValue", NO_ATTRIBUTES, "", 0, each.text, ())
                unused.append(Node("Parameter", NO_ATTRIBUTES, "", each.line, "", (name, value)))
        self._by_owner.clear()
        self._drafts.clear()
        return unused
