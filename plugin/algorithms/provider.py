"""The Processing provider, which offers every algorithm that a module of this folder defines."""

from __future__ import annotations

import importlib
import pkgutil
from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..icons import icon


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "soilclass"

    def name(self) -> str:
        return "Soilclass"

    def icon(self) -> QIcon:
        return icon("icon")

    def loadAlgorithms(self) -> None:
        for found in pkgutil.iter_modules([str(Path(__file__).parent)]):
            module = importlib.import_module(f".{found.name}", __package__)
            for value in vars(module).values():
                if isinstance(value, type) and value.__module__ == module.__name__ and "command" in vars(value):
                    self.addAlgorithm(value())
