"""Excel 97-2003 workbooks: through xlrd outside QGIS, and through GDAL inside it."""

from __future__ import annotations

import io
import re
from pathlib import Path
from typing import Any

from ...base.errors import SoilclassError, require
from ...gis.backend import Backend
from ...gis.layer import Layer
from ...gis.standalone import StandaloneBackend
from .grid import Table, grid
from .pieces import whole_file
from .xlsx import shown


def read_xls(path: Path, backend: Backend) -> list[Table]:
    if not isinstance(backend, StandaloneBackend):
        return [_layer_grid(path.name, layer) for layer in backend.read(path)]
    xlrd = require("xlrd", "Reading XLS workbooks")
    data = whole_file(path)
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
        sheets = [(s.name, [[_value(xlrd, book, cell) for cell in row] for row in s.get_rows()]) for s in book.sheets()]
    except Exception as error:  # xlrd meets damage with whatever error the bad bytes lead to
        raise SoilclassError(f"{path}: is damaged, protected by a password, or not an Excel workbook") from error
    return [grid(path.name, name, enumerate(rows, 1)) for name, rows in sheets]


def _value(xlrd: Any, book: Any, cell: Any) -> Any:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        return shown(cell.value, "yyyy" if cell.ctype == xlrd.XL_CELL_DATE else code or "", from_1904=book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value


def _layer_grid(file: str, layer: Layer) -> Table:
    """GDAL makes field names of the first row if it looks like a header, and otherwise Field1, Field2 and so on."""
    names = [None if re.fullmatch(r"Field\d+", name) else name for name in layer.fields]
    rows = [[row.get(name) for name in layer.fields] for row in layer.rows]
    return grid(file, layer.name, enumerate([names, *rows] if any(names) else rows, 1))
