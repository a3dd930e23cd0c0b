"""QGIS without a window, and this checkout as the plugin `soilclass`, for scripts and benchmarks."""

from __future__ import annotations

import os
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any


@cache
def start_qgis() -> Any:
    """Give the application. It has a profile of its own, so the user's is neither read nor changed."""
    from qgis.core import QgsApplication, QgsSettings

    profile = tempfile.TemporaryDirectory()
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile.name)
    os.environ.setdefault("XDG_RUNTIME_DIR", profile.name)
    Path(profile.name, "soilclass").symlink_to(Path(__file__).resolve().parent.parent)
    sys.path.append(profile.name)
    application = QgsApplication([], True)
    QgsSettings().setValue("fonts/downloadMissingFonts", False)
    application.initQgis()
    application.profile = profile  # removed when the process ends
    return application
