"""Rules and labels as the text of a QML style."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache

from ..templates import Templates
from .symbols import Rule


def style_xml(
    rules: Sequence[Rule], kind: str, label: str = "", field: str = "", properties: Mapping[str, str] | None = None
) -> str:
    """With a `field`, each rule's filter is one value of it. `label` is an expression, and `kind` that of a symbol."""
    context = {"rules": rules, "kind": kind, "label": label, "field": field, "properties": properties or {}}
    return _templates().render("qgis/style.qml.j2", context)


@cache
def _templates() -> Templates:
    return Templates()
