"""Whatever stops a job, the old site and the old outputs open whole and the message is clear."""

import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsVectorLayer

from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.soilclass_core.base.errors import SoilclassError
from soilclass.soilclass_core.gis.standalone import StandaloneBackend
from soilclass.soilclass_core.gis.store import read_site
from soilclass.soilclass_core.operations.import_site import import_site
from soilclass.soilclass_core.operations.logs import write_logs
from support.paths import ROOT
from support.sites import site_file

BACKENDS = {"standalone": StandaloneBackend, "gdal": GdalBackend}
EACH_BACKEND = pytest.mark.parametrize("backend", BACKENDS)

# Runs a job, and kills itself when it has written the samples table but has not committed.
KILLED_JOB = """
import os, signal, sys
from pathlib import Path
from soilclass.plugin import gdal_backend as gdal_backend
from soilclass.soilclass_core.base.feedback import Feedback
from soilclass.soilclass_core.gis import geopackage, standalone, store
from soilclass.soilclass_core.operations.import_site import import_site
from soilclass.soilclass_core.operations.site import save_changes

kind, job, site, more = sys.argv[1:]
module = gdal_backend if kind == "gdal" and job != "overwrite" else geopackage  # which writes every new file
backend = gdal_backend.GdalBackend() if kind == "gdal" else standalone.StandaloneBackend()
apply = module._apply

def apply_then_die(database, change, *rest):
    # With a tiny cache, the changes reach the file itself before the commit.
    (database.ExecuteSQL if module is gdal_backend else database.execute)("PRAGMA cache_size = 1")
    apply(database, change, *rest)
    if change.layer.name == "samples":
        os.kill(os.getpid(), signal.SIGKILL)

module._apply = apply_then_die
if job == "reclassify":
    stored = store.read_site(Path(site), backend)
    save_changes(Path(site), stored, stored, backend, Feedback())
else:
    import_site([more], site, crs="EPSG:32618", units="ft", backend=backend, **{job: True})
"""


@pytest.fixture
def site(tmp_path):
    """The demo site with stale classes, so that a reclassification has work to do."""
    path = tmp_path / "work" / "site.gpkg"
    path.parent.mkdir()
    shutil.copy(site_file(), path)
    execute(path, "UPDATE samples SET uscs = 'stale', notes = printf('%.2000c', 'x')")
    return path


@pytest.fixture
def more(tmp_path):
    rows = [f"N-{n // 10},{471000 + n // 10},4742000,{n % 10},{n % 10 + 0.5},70,40,20" for n in range(3000)]
    (tmp_path / "more.csv").write_text("\n".join(["borehole_id,x,y,top,base,fines,ll,pl", *rows]))
    return tmp_path / "more.csv"


@pytest.fixture
def disk(tmp_path):
    """A real file system of 2 MB."""
    folder = tmp_path / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=2m", "tmpfs", folder], check=False).returncode:
        pytest.skip("mounting a small disk needs root")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement).fetchall()


def listing(folder):
    return sorted(path.name for path in folder.iterdir())


def fill(disk):
    free = shutil.disk_usage(disk).free
    (disk / "filler").write_bytes(bytes(free - 20_000))


def add(more, site, backend, how):
    import_site([more], site, crs="EPSG:32618", units="ft", backend=BACKENDS[backend](), **{how: True})


@EACH_BACKEND
@pytest.mark.parametrize("job", ["overwrite", "append", "reclassify"])
def test_a_killed_job_leaves_the_old_site_whole(backend, job, site, more, tmp_path):
    before, old_bytes = read_site(site, StandaloneBackend()), site.read_bytes()
    (tmp_path / "soilclass").symlink_to(ROOT)
    done = subprocess.run([sys.executable, "-c", KILLED_JOB, backend, job, site, more], cwd=tmp_path, check=False)
    assert done.returncode == -signal.SIGKILL
    assert (site.read_bytes() == old_bytes) == (job == "overwrite")  # the others really were stopped half way
    assert read_site(site, BACKENDS[backend]()) == before
    assert execute(site, "PRAGMA integrity_check") == [("ok",)]
    add(more, site, backend, "append")
    assert len(read_site(site, BACKENDS[backend]()).samples) == len(before.samples) + 3000


@EACH_BACKEND
@pytest.mark.parametrize("how", ["overwrite", "append"])
def test_a_full_disk_leaves_the_old_site_whole(backend, how, site, more, disk):
    path = shutil.copy(site, disk / "site.gpkg")
    fill(disk)
    with pytest.raises(SoilclassError, match=rf"^{path}: cannot be written: .*(disk is full|No space)"):
        add(more, path, backend, how)
    assert read_site(path, BACKENDS[backend]()) == read_site(site, BACKENDS[backend]())
    assert listing(disk) == ["filler", "site.gpkg"]


@pytest.mark.parametrize(("name", "engine"), [("a.pdf", "qt"), ("a.pdf", "weasyprint"), ("a.html", "auto")])
def test_a_full_disk_leaves_the_old_logs_whole(name, engine, site, disk):
    (disk / name).write_text("the old logs")
    fill(disk)
    with pytest.raises(SoilclassError, match=f"{name}: cannot be written: No space left"):
        write_logs(site, disk / name, boreholes=["B-1", "B-5", "B-6"], engine=engine)
    assert (disk / name).read_text() == "the old logs"
    assert listing(disk) == [name, "filler"]


@EACH_BACKEND
def test_a_site_in_a_read_only_folder_prints_and_refuses_changes(backend, site, more, disk, tmp_path):
    path = shutil.copy(site, disk / "site.gpkg")
    subprocess.run(["mount", "-o", "remount,ro", disk], check=True)
    for how in ("overwrite", "append"):
        with pytest.raises(SoilclassError, match=rf"^{path}: cannot be written: .*(?i:read-?only)"):
            add(more, path, backend, how)
    write_logs(path, tmp_path / "logs.pdf", boreholes=["B-1"], backend=BACKENDS[backend]())
    assert (tmp_path / "logs.pdf").read_bytes().startswith(b"%PDF")
    assert path.read_bytes() == site.read_bytes()


@EACH_BACKEND
@pytest.mark.parametrize("how", ["overwrite", "append"])
def test_a_site_that_another_program_is_writing_is_left_alone(backend, how, site, more):
    before = site.read_bytes()
    holder = "import sqlite3, sys; db = sqlite3.connect(sys.argv[1]); db.execute('BEGIN IMMEDIATE'); print(); input()"
    with subprocess.Popen(
        [sys.executable, "-uc", holder, site], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        with pytest.raises(SoilclassError, match=rf"^{site}: .*another program"):
            add(more, site, backend, how)
        other.communicate(b"\n")
    assert site.read_bytes() == before


def test_a_site_being_edited_in_qgis_is_added_to_but_never_replaced(site, more):
    layer = QgsVectorLayer(f"{site}|layername=boreholes")
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("rig"), "Unsaved rig")
    command = [
        sys.executable,
        "-m",
        "soilclass_core",
        "import",
        more,
        "-o",
        site,
        "--crs",
        "EPSG:32618",
        "--units",
        "ft",
    ]
    replaced = subprocess.run([*command, "--overwrite"], capture_output=True, text=True, check=False)
    assert replaced.returncode == 1
    assert "is open in QGIS or another program" in replaced.stderr
    subprocess.run([*command, "--append"], capture_output=True, check=True)
    assert layer.commitChanges()
    after = read_site(site, GdalBackend())
    assert (len(after.boreholes), after.boreholes[0].rig) == (12 + 300, "Unsaved rig")


def test_an_import_replaces_a_site_only_when_told_to(cli, site, more):
    before = site.read_bytes()
    code, _, errors = cli("import", more, "-o", site, "--crs", "EPSG:32618", "--units", "ft")
    assert (code, site.read_bytes()) == (1, before)
    assert "--append" in errors
    assert "--overwrite" in errors


def test_no_other_output_replaces_a_site(cli, site):
    before = site.read_bytes()
    code, _, errors = cli("borrow", site_file(), "--use", "embankment", "-o", site)
    assert (code, site.read_bytes()) == (1, before)
    assert "is a site file" in errors


@pytest.mark.parametrize(
    "command",
    [
        "classify {site}",
        "check {site}",
        "logs {site} -o {site}.pdf",
        "export {site} -o {site}.xlsx",
        "import {more} -o {site} --crs EPSG:32618 --units ft --append",
        "import {more} -o {site} --crs EPSG:32618 --units ft --overwrite",
    ],
)
def test_a_newer_format_is_refused_by_name_and_left_untouched(command, cli, site, more):
    execute(site, "UPDATE site SET format_version = 3")
    before = site.read_bytes()
    code, _, errors = cli(*(word.format(site=site, more=more) for word in command.split()))
    assert (code, site.read_bytes(), listing(site.parent)) == (1, before, ["site.gpkg"])
    assert f"{site}: is in site format 3" in errors


@pytest.mark.parametrize("job", ["overwrite", "append", "reclassify", "logs", "report"])
def test_cancelling_in_qgis_changes_nothing(job, processing, site, more):
    old = site.with_name("old.pdf")
    old.write_text("the old pages")
    before = read_site(site, GdalBackend())
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 0 and feedback.cancel())
    if job in ("overwrite", "append"):
        call = (
            "import",
            {"INPUT": [str(more)], "CRS": "EPSG:32618", "UNITS": "ft", job.upper(): True, "OUTPUT": str(site)},
        )
    else:
        call = (job, {"SITE": str(site), "OUTPUT": str(old)})
    with pytest.raises(QgsProcessingException, match="cancelled; nothing was changed"):
        processing.run(f"soilclass:{call[0]}", call[1], feedback=feedback)
    assert read_site(site, GdalBackend()) == before
    assert (old.read_text(), listing(site.parent)) == ("the old pages", ["old.pdf", "site.gpkg"])
