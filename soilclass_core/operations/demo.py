"""The invented demo site, taken through every step."""

from __future__ import annotations

import shutil
from pathlib import Path

from ..base.feedback import Feedback
from ..base.output import replacing
from ..base.resources import DEMO_SITE
from ..gis.door import Door
from ..gis.store import check_new_site
from .import_site import import_site
from .site import PathLike


def create_demo_site(
    folder: PathLike, *, door: Door | None = None, overwrite: bool = False, feedback: Feedback | None = None
) -> Path:
    """Copy the demo's sources to `folder`/data and import them. Gives the site file."""
    site, data = Path(folder, "site.gpkg"), Path(folder, "data")
    check_new_site(site, overwrite=overwrite)
    for source in sorted(DEMO_SITE.iterdir()):
        with replacing(data / source.name) as draft:
            shutil.copyfile(source, draft)
    tables = [data / source.name for source in sorted(DEMO_SITE.glob("*.csv"))]
    import_site(tables, site, overwrite=overwrite, door=door, feedback=feedback)
    return site
