"""Importing inside QGIS: the algorithm, the project's layers and the dialog."""

import json

import pytest

pytest.importorskip("qgis")

from qgis.core import QgsFeature, QgsProcessingException, QgsVectorLayer

from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.plugin.importing.options import OptionsBox
from soilclass.soilclass_core.gis.store import read_site
from soilclass.soilclass_core.read.tables.mapping import ImportMapping
from support.postgis import postgis
from support.tables import cells, write_files, write_ods, write_xls
from support.window import OPTIONAL, in_qgis


@pytest.fixture
def run(processing, project, tmp_path):
    def run(**parameters):
        processing.run("soilclass:import", {"OUTPUT": str(tmp_path / "site.gpkg"), **parameters})
        return read_site(tmp_path / "site.gpkg", GdalBackend())

    return run


def test_files_are_imported_appended_and_not_overwritten(run, tmp_path):
    holes, lab = map(
        str, write_files(tmp_path, holes="Hole,X,Y,Depth\nA,471000,4742000,9", lab="Hole,Top (ft),LL\nA,2,42")
    )
    with pytest.raises(QgsProcessingException, match=r"--units.*--crs"):
        run(INPUT=[holes])
    with pytest.raises(QgsProcessingException, match="not a known CRS"):
        run(INPUT=[holes], CRS="EPSG:1", UNITS="ft")
    assert run(INPUT=holes, CRS="EPSG:32618", UNITS="ft").crs == "EPSG:32618"
    with pytest.raises(QgsProcessingException, match="already exists"):
        run(INPUT=[lab])
    site = run(INPUT=[lab], APPEND=True)
    assert (cells(site.boreholes, "total_depth"), cells(site.samples, "top ll")) == ([9], [(2, 42)])


@pytest.mark.parametrize(("write", "name"), [(write_xls, "a.xls"), (write_ods, "a.ods")])
@pytest.mark.parametrize("title", [[], [["Results"]]])
def test_workbooks_are_read_without_python_packages(run, tmp_path, write, name, title):
    rows = [*title, ["Hole", "Top (m)", "LL"], ["007", 1.5, 42], ["007", 2, "NP"]]
    site = run(INPUT=[str(write(tmp_path / name, "Lab", rows))])
    assert cells(site.samples, "borehole_id top ll nonplastic") == [("007", 1.5, 42, None), ("007", 2, None, True)]


def test_the_dialog_can_overrule_the_crs_that_a_file_states():
    box = OptionsBox()
    box.show_mapping(ImportMapping(crs="27700", force_crs=True))
    assert box.applied(ImportMapping()) == ImportMapping(crs="EPSG:27700", force_crs=True)
    box.force_crs.click()
    assert not box.applied(ImportMapping(force_crs=True)).force_crs


def test_a_layer_is_read_with_its_unsaved_edits(run, project):
    layer = QgsVectorLayer("None?field=Hole:string&field=Top:double&field=N:integer", "SPT", "memory")
    project.addMapLayer(layer)
    layer.startEditing()
    feature = QgsFeature(layer.fields())
    feature.setAttributes(["A", 1.5, 12])
    layer.addFeature(feature)
    assert cells(run(LAYERS=[layer], UNITS="m").samples, "top n_value") == [(1.5, 12)]
    layer.rollBack()


def test_layers_come_from_postgis(run, project):
    script = """
        CREATE TABLE collars (id serial PRIMARY KEY, hole_id text, depth_m numeric,
            drill_date date, geom geometry(PointZ, 27700));
        INSERT INTO collars VALUES
            (1, 'BH1', 12.5, '2024-03-25', 'SRID=27700;POINT(358000 405000 30)'), (2, '007', 4, NULL, NULL);
        CREATE TABLE geology (id serial PRIMARY KEY, hole_id text, from_m real, to_m real, uscs text);
        INSERT INTO geology VALUES (1, 'bh1', 0, 12.5, 'CL');
    """
    with postgis(script) as port:
        source = f"host=127.0.0.1 port={port} user=test dbname=postgres sslmode=disable key=id table="
        layers = [
            QgsVectorLayer(f'{source}"collars" (geom)', "collars", "postgres"),
            QgsVectorLayer(f'{source}"geology"', "geology", "postgres"),
        ]
        project.addMapLayers(layers)
        site = run(LAYERS=layers)
        project.removeAllMapLayers()
    assert (site.crs, site.unit) == ("EPSG:27700", "m")
    assert cells(site.boreholes, "borehole_id x total_depth start_date") == [
        ("BH1", 358000, 12.5, "2024-03-25"),
        ("007", None, 4, None),
    ]
    assert cells(site.strata, "borehole_id base uscs") == [("BH1", 12.5, "CL")]


def test_the_workbook_algorithm_writes_one(processing, tmp_path):
    import openpyxl

    processing.run("soilclass:workbook", {"UNITS": "m", "OUTPUT": str(tmp_path / "a.xlsx")})
    assert "top (m)" in [cell.value for cell in openpyxl.load_workbook(tmp_path / "a.xlsx")["strata"][1]]


def correct_and_import(window, workbook, lab):
    from qgis.core import QgsCoordinateReferenceSystem, QgsProject

    seen = {}

    def choose(dialog, box, value):
        box.setCurrentIndex(box.findData(value))
        box.activated.emit(box.currentIndex())
        window.wait(lambda: not dialog.busy)

    def fill(dialog):
        dialog.add_files([workbook, lab])
        dialog.output.setFilePath(str(window.folder / "site.gpkg"))
        window.wait(lambda: not dialog.busy)
        seen["asked"] = dialog.account.toPlainText(), dialog.import_button.isEnabled()
        dialog.options.crs.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
        choose(dialog, dialog.options.choices["units"], "ft")
        last = lambda: dialog.tables.topLevelItem(dialog.tables.topLevelItemCount() - 1)  # noqa: E731
        dialog.tables.setCurrentItem(last())
        choose(dialog, dialog.tables.itemWidget(last(), 2), "samples")
        for row, target in enumerate(("borehole_id", "top", "unconfined_strength")):
            choose(dialog, dialog.columns.cellWidget(row, 1), target)
        choose(dialog, dialog.columns.cellWidget(2, 2), "MPa")
        dialog.save_mapping(window.folder / "map.json")
        window.shot("dialog", dialog)
        seen["written early"] = (window.folder / "site.gpkg").exists()
        dialog.output.setFilePath(str(window.folder / "taken.gpkg"))
        (window.folder / "taken.gpkg").write_text("mine")
        window.press(dialog, "Import")
        window.wait(dialog.import_button.isEnabled)
        seen["refused"] = dialog.account.toPlainText()
        dialog.output.setFilePath(str(window.folder / "site.gpkg"))
        window.press(dialog, "Import")

    window.trigger("Import", fill)
    (holes,) = QgsProject.instance().mapLayersByName("boreholes")
    return {**seen, "holes": holes.featureCount(), "renderer": holes.renderer().type()}


def test_the_dialog_previews_takes_corrections_and_loads_the_site(tmp_path):
    (lab,) = write_files(tmp_path, essais="Sondage,Prof,Rc\nB-1,2,0.2")
    book, workbook = pytest.importorskip("openpyxl").Workbook(), tmp_path / "job.xlsx"
    sheets = {
        "Holes": [("Hole", "Longitude", "Latitude", "Total depth"), ("B-1", -76.1, 36.8, 9), ("B-2", -76.2, 36.8, 8)],
        "Samples": [("Hole", "Top", "LL", "PL"), ("B-1", 1, 40, 20), ("B-1", 2, 42, 21), ("B-2", 1, 30, 18)],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(workbook)
    seen = in_qgis(correct_and_import, tmp_path, workbook, lab, unimportable=(*OPTIONAL, "xlrd", "pyproj"))
    assert "choose the depth unit" in seen["asked"][0]
    assert (seen["asked"][1], seen["written early"], seen["holes"]) == (False, False, 2)
    assert "already exists; choose whether" in seen["refused"]
    assert seen["renderer"] != "singleSymbol"
    site = read_site(tmp_path / "site.gpkg", GdalBackend())
    assert (len(site.samples), site.only(["B-1"]).holes[0].samples[1].unconfined_strength) == (3, 200)
    columns = {"Sondage": "borehole_id", "Prof": "top", "Rc": "unconfined_strength (MPa)"}
    mapping = {"crs": "EPSG:4326", "units": "ft", "tables": {"essais.csv": {"kind": "samples", "columns": columns}}}
    assert json.loads((tmp_path / "map.json").read_text()) == mapping
