"""The log designer, worked with real key events."""

import shutil

from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QFileDialog

from soilclass.plugin.designer.dialog import Designer
from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.plugin.hole_log import hole_log
from soilclass.plugin.sites import load_site
from soilclass.soilclass_core.gis.store import read_site
from soilclass.soilclass_core.layout.log.design import Entry, site_design
from soilclass.soilclass_core.layout.log.design_folder import read_design
from soilclass.soilclass_core.operations.logs import log_printer
from soilclass.soilclass_core.operations.new_site import new_site
from soilclass.soilclass_core.operations.site import open_site
from support.editing import change, small_site
from support.keys import activate, click, keys


def words(sheet):
    return " ".join(text.text for text in sheet.texts)


def go_to(tree, title):
    (item,) = [each for each in map(tree.topLevelItem, range(tree.topLevelItemCount())) if each.text(0) == title]
    tree.setFocus()
    tree.setCurrentItem(item, 0)


def test_a_design_is_previewed_saved_in_the_site_and_kept_for_new_sites(project, tmp_path, monkeypatch):
    monkeypatch.setenv("SOILCLASS_DESIGN", str(tmp_path / "default"))
    site = load_site(small_site(tmp_path / "site.gpkg"))
    with site.session.step("Add a column"):
        site.session.tables["samples"].add_column("PID", float)
    change(site.layers["samples"], {"borehole_id": "A", "sample_id": "S-1"}, PID=71.5)
    designer = Designer(site, borehole_id="A")
    activate(designer)
    keys("Acme Ltd\n1 Mill Road\t\tFor design only\t\t\t\tl\t{Ctrl+A}1:0")
    QTest.qWait(60)
    assert "is not a scale" in designer.problem.text()
    keys("{Backspace}40\tf{Alt+U}")
    go_to(designer.lists["columns"].tree, "PID (your own)")
    keys(" {Right}Vapour\n{Right}30\n{Ctrl+Up}")
    QTest.qWait(150)  # a button's shortcut takes a moment
    keys("{Alt+H}")
    go_to(designer.lists["header"].tree, "Checked by")
    keys(" ")
    QTest.qWait(60)
    previewed = words(designer.preview.sheets[0])
    assert [each in previewed for each in ("Acme Ltd", "For design only", "Vapour", "71.5", "1:40")] == [True] * 5
    assert "checked by" not in previewed.lower()
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "firm"))
    for button in designer.findChildren(QAbstractButton):
        if button.text().startswith("Save as a template"):
            click(button)
    click(designer.default, QPoint(8, designer.default.height() // 2))
    keys("{Alt+S}")
    QTest.qWait(150)
    assert (designer.isVisible(), site.session.modified) == (False, True)
    assert "Acme Ltd" in words(hole_log(site, "B").sheets[0])
    site.session.save()
    project.clear()

    moved = open_site(shutil.copy(site.path, tmp_path / "moved.gpkg"), backend=GdalBackend())
    design = site_design(moved)
    assert (design.firm, design.paper, design.scale, design.units) == ("Acme Ltd\n1 Mill Road", "letter", 40, "ft")
    assert Entry("samples.pid", "Vapour", 30) in design.columns
    assert "Vapour" in words(log_printer(moved).sheets(moved.holes[0])[0])
    assert read_design(tmp_path / "default") == read_design(tmp_path / "firm") == design
    fresh = new_site(tmp_path / "new.gpkg", crs="EPSG:27700", units="m", backend=GdalBackend())
    assert site_design(read_site(fresh, GdalBackend())) == design
    again = Designer(load_site(fresh))
    assert again.design() == design
    QTest.qWait(60)
    assert "Example" in words(again.preview.sheets[0])


def test_a_template_folder_is_loaded_and_a_bad_one_changes_nothing(project, tmp_path, monkeypatch):
    designer = Designer(load_site(small_site(tmp_path / "site.gpkg")), borehole_id="A")
    activate(designer)
    (button,) = [each for each in designer.findChildren(QAbstractButton) if each.text().startswith("Load a template")]

    def load(name, text):
        (tmp_path / name).mkdir()
        (tmp_path / name / "log.ini").write_text(text)
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / name))
        click(button)
        return designer.design()

    firm = load("firm", "[log]\nfirm = Acme Ltd\nscale = 40\n[columns]\ndepth\ndescription\nll = 30, Wl\n")
    assert (firm.firm, firm.scale, firm.columns[-1]) == ("Acme Ltd", 40, Entry("ll", "Wl", 30))
    QTest.qWait(60)
    assert all(each in words(designer.preview.sheets[0]) for each in ("Acme Ltd", "Wl", "1:40"))
    assert load("bad", "[log]\nfirm = Other\npaper = foolscap\n") == firm
    assert "foolscap" in designer.problem.text()
    designer.hide()
