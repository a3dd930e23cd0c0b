"""Opening and saving a site, classified and styled, as every other operation does it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Union

from ..base.feedback import Feedback
from ..classify.attach import classify_site
from ..gis import store
from ..gis.door import Door
from ..gis.standalone import StandaloneDoor
from ..render.qml import site_styles
from ..site.model import Site
from .map_view import map_changes

PathLike = Union[str, "os.PathLike[str]"]
SiteLike = Union[Site, PathLike]


def open_site(site: SiteLike, *, door: Door | None = None, feedback: Feedback | None = None) -> Site:
    """A site, or the site in a file, with its classes worked out afresh from its observations."""
    if not isinstance(site, Site):
        site = store.read_site(Path(site), door or StandaloneDoor(), results=False)
    return classify_site(site, feedback=feedback)


def save_new_site(path: Path, site: Site, door: Door, feedback: Feedback, *, overwrite: bool = False) -> Site:
    site = classify_site(site, feedback=feedback)
    store.create_site(path, site, door, site_styles(site), overwrite=overwrite)
    return site


def save_changes(path: Path, stored: Site, site: Site, door: Door, feedback: Feedback) -> Site:
    """Classify `site` and store it in the file that holds `stored`. With the two the same, this reclassifies."""
    site = classify_site(site, feedback=feedback)
    store.update_site(path, stored, site, door, map_changes(path, site, door))
    return site
