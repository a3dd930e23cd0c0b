"""Build the plugin's zip, which unpacks to soilclass/: build_zip.py FOLDER"""

from __future__ import annotations

import configparser
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONTENTS = ("__init__.py", "metadata.txt", "LICENSE", "README.md", "plugin", "soilclass_core", "templates", "docs")


def build(folder: Path) -> Path:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"soilclass-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in CONTENTS:
            for path in [ROOT / name, *sorted((ROOT / name).rglob("*"))]:
                inside = path.relative_to(ROOT)
                if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in inside.parts):
                    archive.write(path, f"soilclass/{inside.as_posix()}")
    return target


if __name__ == "__main__":
    print(build(Path(sys.argv[1])))
