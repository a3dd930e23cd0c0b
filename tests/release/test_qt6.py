"""A static check that the plugin is ready for Qt 6 and QGIS 4, which no Debian release packages."""

import ast
import enum
import importlib
import json
import subprocess

from support.paths import PLAIN_BIN, ROOT

# qgis.PyQt keeps these where Qt 5 had them, and gives QVariant its Qt 5 type names.
SHIMMED = {
    "QtWidgets.QAction",
    "QtWidgets.QActionGroup",
    "QtWidgets.QShortcut",
    "QtWidgets.QUndoCommand",
    "QtCore.QVariant",
}
GONE = {"exec_", "print_", "toTime_t", "setMargin", "globalPos", "setResizeMode"}
MISSING_IN_PYQT6 = """
import functools, importlib, json, sys
def missing(name):
    module, *rest = name.split(".")
    try:
        functools.reduce(getattr, rest, importlib.import_module("PyQt6." + module))
    except (AttributeError, ImportError):
        return True
print(json.dumps([name for name in json.load(sys.stdin) if missing(name)]))
"""


def uses(source, package):
    """Dotted names reached through what the source imports from `package`: QtCore.Qt.AlignmentFlag.AlignTop."""
    tree = ast.parse(source)
    origins = {
        alias.asname or alias.name: f"{node.module}.{alias.name}".removeprefix(f"{package}.")
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(f"{package}.")
        for alias in node.names
    }
    found = set(origins.values())
    for node in ast.walk(tree):
        first, _, rest = ast.unparse(node).partition(".") if isinstance(node, ast.Attribute) else ("", "", "")
        if first in origins and rest.replace(".", "_").isidentifier():
            found.add(f"{origins[first]}.{rest}")
    return found


def qt5_only(source):
    names = sorted(name for name in uses(source, "qgis.PyQt") if ".".join(name.split(".")[:2]) not in SHIMMED)
    command = [PLAIN_BIN / "python", "-c", MISSING_IN_PYQT6]
    found = json.loads(
        subprocess.run(command, input=json.dumps(names), capture_output=True, text=True, check=True).stdout
    )
    found += [
        node.attr for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute) and node.attr in GONE
    ]
    for name in uses(source, "qgis"):
        parts = name.split(".")
        if parts[0] in ("core", "gui") and len(parts) == 3:
            owner = getattr(importlib.import_module(f"qgis.{parts[0]}"), parts[1])
            value = getattr(owner, parts[2], None)
            if isinstance(value, enum.Enum) or (isinstance(value, int) and type(value) not in (int, bool)):
                found.append(name)  # an enum's member, reached without the enum
    return sorted(found)


def test_the_check_knows_qt_5_when_it_sees_it():
    source = """
from qgis.PyQt.QtCore import Qt, QRegExp
from qgis.core import QgsWkbTypes
dialog.exec_(Qt.AlignTop, Qt.AlignmentFlag.AlignTop, QgsWkbTypes.NoGeometry, QgsWkbTypes.Type.NoGeometry)
"""
    assert qt5_only(source) == ["QtCore.QRegExp", "QtCore.Qt.AlignTop", "core.QgsWkbTypes.NoGeometry", "exec_"]


def test_the_plugin_uses_only_what_qt_6_has():
    sources = [path.read_text(encoding="utf-8") for path in ROOT.glob("plugin/**/*.py")]
    assert qt5_only("\n".join(sources)) == []
