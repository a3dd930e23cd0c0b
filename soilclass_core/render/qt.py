"""The Qt engine, and the one module of the core that imports Qt.

Qt's SVG renderer draws the shapes. The text is drawn apart, because that renderer would turn it into outlines, which
are large, slow and cannot be searched.
"""

from __future__ import annotations

import importlib
import re
import sys
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import SoilclassError
from ..draw.fonts import FAMILIES, text_width
from ..draw.shapes import Image
from .subset import Matrix, Parsed, parse, shapes_only

_BINDINGS = ("PyQt6", "PyQt5")
_EM = 250  # pixels. A font's size is whole pixels and each size is loaded anew, so all text is set at one and scaled


class _Qt(NamedTuple):
    core: Any
    gui: Any
    svg: Any
    application: Any  # held here so that it outlives every painter


def available() -> bool:
    return _binding() is not None


def write_pdf(pages: Iterable[tuple[str, Parsed]], path: Path, title: str) -> set[str]:
    """Write a PDF, holding only one page at a time. Each is a sheet's SVG, and its text and images.

    Gives the characters that no font has.
    """
    qt, used = _qt(), set[str]()
    file = qt.core.QFile(str(path))
    if not file.open(qt.core.QIODevice.OpenModeFlag.WriteOnly):
        raise OSError(file.errorString())
    writer = qt.gui.QPdfWriter(file)
    writer.setTitle(title)
    writer.setCreator("Soilclass")
    writer.setResolution(72)
    painter, size = qt.gui.QPainter(), None
    try:
        for svg, parsed in pages:
            if size != (parsed.width, parsed.height):
                size = (parsed.width, parsed.height)
                writer.setPageSize(_page_size(qt, *size))
                writer.setPageMargins(qt.core.QMarginsF())
            if not (writer.newPage() if painter.isActive() else painter.begin(writer)):
                raise OSError(file.errorString())
            used |= _paint(qt, painter, svg, parsed)
    finally:
        if painter.isActive():
            painter.end()
        written = file.error() == qt.core.QFileDevice.FileError.NoError and file.flush()
        cause = file.errorString()
        file.close()
    if not written:
        raise OSError(cause)
    if not _is_whole(path):
        raise OSError("a part of it was lost in writing")
    return {character for character in used if not character.isascii() and not _has_glyph(qt, character)}


def _is_whole(path: Path) -> bool:
    """Qt forgets a failed write at the next one. The table of objects is then not where the file's end says it is."""
    with path.open("rb") as file:
        file.seek(max(0, file.seek(0, 2) - 64))
        found = re.search(rb"startxref\s+(\d+)\s+%%EOF\s*$", file.read())
        file.seek(int(found[1]) if found else 0)
        return file.read(4) == b"xref"


def _page_size(qt: _Qt, width: float, height: float) -> Any:
    kind = qt.gui.QPageSize
    return kind(qt.core.QSizeF(width, height), kind.Unit.Point, "", kind.SizeMatchPolicy.ExactMatch)


def _has_glyph(qt: _Qt, character: str) -> bool:
    layout = qt.gui.QTextLayout(character, _font(False, False, False))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(0 not in run.glyphIndexes() for run in layout.glyphRuns())


def paint(painter: Any, svg: str) -> None:
    """Draw a sheet with a QPainter whose unit is the point, from the origin."""
    _paint(_qt(), painter, svg, parse(svg))


def write_png(svg: str, path: Path, dpi: float = 150) -> None:
    qt, parsed = _qt(), parse(svg)
    scale = dpi / 72
    image = qt.gui.QImage(round(parsed.width * scale), round(parsed.height * scale), qt.gui.QImage.Format.Format_RGB32)
    image.fill(0xFFFFFFFF)
    painter = qt.gui.QPainter(image)
    try:
        painter.scale(scale, scale)
        _paint(qt, painter, svg, parsed)
    finally:
        painter.end()
    if not image.save(str(path), "PNG"):
        raise OSError("the picture could not be saved")


def _paint(qt: _Qt, painter: Any, svg: str, parsed: Parsed) -> set[str]:
    """Gives the characters of the lines that are not all ASCII."""
    painter.save()
    painter.setRenderHints(qt.gui.QPainter.RenderHint.Antialiasing | qt.gui.QPainter.RenderHint.SmoothPixmapTransform)
    page = painter.transform()
    renderer = qt.svg.QSvgRenderer(qt.core.QByteArray(shapes_only(svg).encode()))
    renderer.render(painter, qt.core.QRectF(0, 0, parsed.width, parsed.height))
    current_place, current_colour, current_font = None, None, None
    point, used = qt.core.QPointF, set[str]()
    for shape, matrix in parsed.placed:
        scale = 1.0 if isinstance(shape, Image) else shape.size / _EM
        if scale <= 0:
            continue
        if (matrix, scale) != current_place:
            painter.setTransform(_transform(matrix, scale) * page)
            current_place = matrix, scale
        if isinstance(shape, Image):
            _draw_image(qt, painter, shape)
            continue
        x, y, text, _, anchor, bold, italic, colour, _ = shape
        if not (plain := text.isascii()):
            used.update(text)
        if colour != current_colour:
            painter.setPen(_pen(current_colour := colour))
        if (font := (bold, italic, plain)) != current_font:
            painter.setFont(_font(*font))
            current_font = font
        before = 0.0
        if anchor != "start":
            width = (
                text_width(text, _EM, bold) if plain else qt.gui.QFontMetricsF(painter.font()).horizontalAdvance(text)
            )
            before = width if anchor == "end" else width / 2
        painter.drawText(point(round(x / scale - before), round(y / scale)), text)
    painter.restore()
    return used


@lru_cache(maxsize=256)
def _transform(matrix: Matrix, scale: float) -> Any:
    return _qt().gui.QTransform(*matrix).scale(scale, scale)


@lru_cache(maxsize=256)
def _pen(colour: str) -> Any:
    return _qt().gui.QPen(_qt().gui.QColor(colour))


def _draw_image(qt: _Qt, painter: Any, image: Image) -> None:
    picture, box = _picture(image.data), image.box
    if picture.isNull():
        raise SoilclassError("a picture on the sheet is not a readable PNG or JPEG")
    scale = min(box.width / picture.width(), box.height / picture.height())
    width, height = picture.width() * scale, picture.height() * scale
    place = (box.left + (box.width - width) / 2, box.top + (box.height - height) / 2, width, height)
    painter.drawImage(qt.core.QRectF(*place), picture)


@lru_cache(maxsize=8)
def _picture(data: bytes) -> Any:
    """The same QImage each time, which a PDF then holds only once."""
    return _qt().gui.QImage.fromData(data)


@cache
def _font(bold: bool, italic: bool, plain: bool) -> Any:
    qt = _qt()
    font = qt.gui.QFont(FAMILIES[0])
    font.setFamilies(list(FAMILIES))
    font.setPixelSize(_EM)
    font.setBold(bold)
    font.setItalic(italic)
    font.setKerning(False)  # the layout measured plain advances
    font.setHintingPreference(qt.gui.QFont.HintingPreference.PreferNoHinting)
    if plain:  # no ligatures, so that "fine" can be searched for; and ASCII needs no other font to fall back on
        strategy = qt.gui.QFont.StyleStrategy
        whole = getattr(strategy, "ForceIntegerMetrics", strategy.PreferNoShaping)  # Qt 5's, for a shorter PDF
        font.setStyleStrategy(strategy(strategy.PreferNoShaping | strategy.NoFontMerging | whole))
    return font


@cache
def _binding() -> str | None:
    """The binding that is already loaded, since two cannot share a process; else the first that loads."""
    for name in [name for name in _BINDINGS if f"{name}.QtCore" in sys.modules] or _BINDINGS:
        try:
            importlib.import_module(f"{name}.QtSvg")
        except ImportError:
            continue
        return name
    return None


@cache
def _qt() -> _Qt:
    binding = _binding()
    if binding is None:
        raise SoilclassError("the Qt engine needs PyQt6 ('pip install PyQt6') or QGIS; or use --engine weasyprint")
    core, gui, svg = (importlib.import_module(f"{binding}.{name}") for name in ("QtCore", "QtGui", "QtSvg"))
    return _Qt(core, gui, svg, gui.QGuiApplication.instance() or _application(core, gui))


def _application(core: Any, gui: Any) -> Any:
    """One without a window. It starts quietly: what Qt misses of a desktop session does not matter to a PDF."""

    def only_fatal(kind: Any, _: Any, message: str) -> None:
        if kind == core.QtMsgType.QtFatalMsg:
            print(message, file=sys.stderr)

    # On Windows the offscreen platform has no fonts, so it is overruled even where the environment asks for it.
    platform = {"linux": ["-platform", "offscreen"], "win32": ["-platform", "windows"]}.get(sys.platform, [])
    handler = core.qInstallMessageHandler(only_fatal)
    try:
        return gui.QGuiApplication(["soilclass", *platform])
    finally:
        core.qInstallMessageHandler(handler)
