"""`soilclass:classify`, `soilclass:reclassify` and the expression functions, in QGIS."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from support import sites

core = pytest.importorskip("qgis.core")


@pytest.fixture
def layer(project):
    fields = "field=name:string&field=fines:double&field=ll:integer&field=pl:string&field=uscs:string&field=on:date"
    made = core.QgsVectorLayer(f"Point?crs=EPSG:27700&{fields}", "lab", "memory")
    for x, values in enumerate((["a", 72, 42, "22", "CH"], ["b", 20, None, "NP", None], ["c", 90, 20, "30", None])):
        feature = core.QgsFeature(made.fields())
        feature.setAttributes([*values, None])
        feature.setGeometry(core.QgsGeometry.fromWkt(f"Point ({x} 5)"))
        made.dataProvider().addFeature(feature)
    return project.addMapLayer(made)


def test_a_point_layer_keeps_its_features_and_fields(processing, layer):
    found = processing.run("soilclass:classify", {"INPUT": layer, "FULL": True, "OUTPUT": "memory:"})["OUTPUT"]
    a, b, c = found.getFeatures()
    assert (a["uscs"], a["uscs_original"], a["terrain_code"], b["usbr"]) == ("CL", "CH", 10, "(SM)")
    assert "PL 30 is greater than LL 20" in c["notes"]
    assert (c.geometry().asWkt(), found.crs().authid()) == ("Point (2 5)", "EPSG:27700")
    assert found.fields().field("on").type() == layer.fields().field("on").type()


def test_only_the_selection_is_classified_when_that_is_asked(processing, layer, tmp_path):
    layer.selectByExpression("name = 'b'")
    selected = core.QgsProcessingFeatureSourceDefinition(layer.id(), True)
    output = processing.run("soilclass:classify", {"INPUT": selected, "OUTPUT": str(tmp_path / "out.gpkg")})["OUTPUT"]
    assert [(f["name"], f["uscs"]) for f in core.QgsVectorLayer(output).getFeatures()] == [("b", "SM")]


def test_a_csv_file_without_geometry(processing, tmp_path):
    (tmp_path / "lab.csv").write_text("pass_4.75,pass_0.075,ll,pi\n55,20,35,12\n")
    found = processing.run("soilclass:classify", {"INPUT": str(tmp_path / "lab.csv"), "OUTPUT": "memory:"})["OUTPUT"]
    assert [(f["uscs"], f["aashto"]) for f in found.getFeatures()] == [("GC", "A-2-6(0)")]


def test_a_site_edited_elsewhere_is_brought_up_to_date(processing, tmp_path):
    path = shutil.copy(sites.site_file(), tmp_path / "site.gpkg")
    query = "SELECT fid, uscs FROM strata"
    with closing(sqlite3.connect(path)) as database, database:
        before = database.execute(query).fetchall()
        database.execute("UPDATE strata SET uscs = 'GW'")
    processing.run("soilclass:reclassify", {"SITE": str(path)})
    with closing(sqlite3.connect(path)) as database:
        assert database.execute(query).fetchall() == before


@pytest.fixture
def expressions(qgis_app):
    from soilclass.plugin import expressions

    expressions.register()
    yield expressions
    expressions.unregister()
    assert not core.QgsExpression.isFunctionName("soilclass_name")


def test_each_function_has_help_whose_example_is_true(expressions):
    for function in expressions.FUNCTIONS:
        call, answer = function.__doc__.strip().splitlines()[-1].split("→")
        assert core.QgsExpression(call).evaluate() == answer.strip(" '")
        assert (
            call.strip()
            in core.QgsExpression.Functions()[core.QgsExpression.functionIndex(function.__name__)].helpText()
        )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("soilclass_symbol(map('fines', 72, 'll', 42, 'pl', 22))", "CL"),
        ("soilclass_name(map('fines', 20, 'pi', 'NP'))", "silty sand"),
        ("soilclass_rating(map('fines', 20, 'pi', 'NP'), 'subgrade')", "fair to good"),
        ("soilclass_rating('GW', 'subbase')", "excellent (recalled)"),
        ("soilclass_colour('CL', 'monochrome')", "#ffffff"),
        ("soilclass_colour('Fill')", "#ddd3e0"),
        ("coalesce(soilclass_name(NULL), soilclass_symbol('fill'), soilclass_rating('x', 'cbr'), 'none')", "none"),
    ],
)
def test_expressions(expressions, text, expected):
    assert core.QgsExpression(text).evaluate() == expected


def test_a_features_own_attributes_can_be_classified(expressions, layer):
    context = core.QgsExpressionContext(core.QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    found = []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        found.append(core.QgsExpression("soilclass_abbreviation(attributes())").evaluate(context) or None)
    assert found == ["(CL)s", "(SM)", None]


def test_a_wrong_rating_is_an_error_that_lists_the_right_ones(expressions):
    expression = core.QgsExpression("soilclass_rating('GW', 'beauty')")
    expression.evaluate()
    assert "must be one of subgrade" in expression.evalErrorString()
