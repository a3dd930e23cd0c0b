"""Opening and saving a site, classified and styled, as every other operation does it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Union

from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..classify.strata.attach import classify_site, with_stored_likely
from ..gis import store
from ..gis.backend import Backend
from ..gis.standalone import StandaloneBackend
from ..site.import_records import ImportedRows
from ..site.model import RECORDS, Site

PathLike = Union[str, "os.PathLike[str]"]
SiteLike = Union[Site, PathLike]
LARGE_SITE = 2000  # boreholes
_OPENED = [record for record in RECORDS if record is not ImportedRows]  # which only an import needs


@collector_paused()
def open_site(site: SiteLike, *, backend: Backend | None = None, feedback: Feedback | None = None) -> Site:
    """A site, or the site in a file, with its classes worked out afresh from its observations."""
    if not isinstance(site, Site):
        site = store.read_site(Path(site), backend or StandaloneBackend(), results=False, records=_OPENED)
    return classify_site(site, feedback=feedback)


def open_for(site: SiteLike, names: Sequence[str], backend: Backend, feedback: Feedback) -> Site:
    """As `open_site`, but of a large site file only these boreholes are read and classified.

    Their likely groups, which draw on the whole site, are then those that were stored when it was last saved.
    """
    if not isinstance(site, Site):
        listed = store.read_positions(Path(site), backend)
        if len(listed.boreholes) > LARGE_SITE:
            wanted = [borehole.borehole_id for borehole in listed.only(names).boreholes]
            part = store.read_site(Path(site), backend, results=False, records=_OPENED, boreholes=wanted)
            return with_stored_likely(classify_site(part, feedback=feedback), part)
    return open_site(site, backend=backend, feedback=feedback)


def save_new_site(path: Path, site: Site, backend: Backend, feedback: Feedback, *, overwrite: bool = False) -> Site:
    from ..render.qml import stored_styles  # here, as below, since most jobs only read a site

    site = classify_site(site, feedback=feedback)
    store.create_site(path, site, backend, stored_styles(site), overwrite=overwrite)
    return site


def save_changes(path: Path, stored: Site, site: Site, backend: Backend, feedback: Feedback) -> Site:
    """Classify `site` and store it in the file that holds `stored`. With the two the same, this reclassifies."""
    from .map_view import map_changes

    site = classify_site(site, feedback=feedback)
    store.update_site(path, stored, site, backend, map_changes(path, site, backend))
    return site
