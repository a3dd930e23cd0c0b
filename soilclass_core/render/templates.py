"""Jinja templates, sandboxed and autoescaped. A firm's folder is searched before ours."""

from __future__ import annotations

import traceback
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from ..base.errors import SoilclassError
from ..base.resources import TEMPLATES
from ..draw.fonts import FAMILIES, printable
from ..draw.shapes import Shape, Sheet
from .svg import elements


class Trusted(Markup):
    """Markup that this package built, with all users' text in it already escaped."""


class Templates:
    """Ours are also there as `soilclass/NAME`, so that a firm's template can extend the one that it replaces."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.folders = tuple(folders)
        ours = jinja2.FileSystemLoader(str(TEMPLATES))
        theirs = jinja2.FileSystemLoader([str(folder) for folder in folders], encoding="utf-8-sig")
        self._environment = ImmutableSandboxedEnvironment(
            loader=jinja2.ChoiceLoader([jinja2.PrefixLoader({"soilclass": ours}), theirs, ours]),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            finalize=_shown,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        self._environment.filters["svg"] = _svg
        self._environment.globals["font_family"] = ", ".join((*FAMILIES, "sans-serif"))

    def render(self, name: str, context: Mapping[str, Any]) -> str:
        try:
            return self._environment.get_template(name).render(context)
        except SoilclassError:
            raise
        except jinja2.TemplateSyntaxError as error:
            raise SoilclassError(f"{error.filename}, line {error.lineno}: {error.message}") from error
        except Exception as error:  # a template can fail in any way that Python can
            frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.endswith(".py")]
            place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else name
            cause = f"there is no template {error}" if isinstance(error, jinja2.TemplateNotFound) else error
            raise SoilclassError(f"{place}: {cause}") from error

    def overriding(self, sheet: Sheet) -> list[Path]:
        """The firm's files that take part in drawing a sheet."""
        names = dict.fromkeys((sheet.template, Sheet.template))
        return [folder / name for folder in self.folders for name in names if (folder / name).is_file()]

    def sheet(self, sheet: Sheet) -> str:
        """One sheet as SVG."""
        return self.render(
            sheet.template, {**sheet.context, "width": sheet.width, "height": sheet.height, "parts": sheet.parts}
        )


def _svg(shapes: Iterable[Shape]) -> Markup:
    return Trusted(elements(shapes))


def _shown(value: Any) -> Any:
    if type(value) is str:
        return printable(value)
    return "" if value is None else value
