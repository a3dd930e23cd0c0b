"""Rules and labels as the text of a QML style."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

from ..forms.stored import Form
from ..templates import Templates
from .symbols import Rule


def style_xml(
    rules: Sequence[Rule],
    kind: str,
    label: str = "",
    field: str = "",
    label_scale: int = 0,
    properties: Mapping[str, str] | None = None,
    label_sides: str = "",
    form: Form | None = None,
) -> str:
    """`kind` is that of the symbols. With a `field`, each rule's filter is one value of it.

    `label` is an expression, which is drawn at any scale or only at 1:`label_scale` and closer. `label_sides` is one
    for the places about a point where its label may stand, or NULL for any.
    """
    context = {"rules": rules, "kind": kind, "label": label, "field": field, "label_scale": label_scale}
    return _templates().render(
        "qgis/style.qml.j2", {**context, "label_sides": label_sides, "properties": properties or {}, "form": form}
    )


@lru_cache(maxsize=64)  # a site's forms seldom change between saves
def table_xml(form: Form) -> str:
    """For a table, which has a form and no symbols."""
    return _templates().render("qgis/table.qml.j2", {"form": form})


@cache
def _templates() -> Templates:
    return Templates()
