"""What every algorithm shares: help, edits and selection, models, and qgis_process."""

import json
import os
import re
import shutil
import subprocess
import zipfile

import pytest
from qgis.core import (
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
)
from qgis.PyQt.QtCore import QEventLoop

from soilclass.plugin.algorithms.base import SiteAlgorithm
from soilclass.plugin.sites import load_site
from support.editing import change, rows, small_site
from support.paths import ROOT
from support.pdf import pdf_pages
from support.window import build_zip, new_profile


@pytest.fixture
def site(project, processing, tmp_path):
    return load_site(small_site(tmp_path / "site.gpkg"))


@pytest.fixture
def algorithms(processing, qgis_app):
    return qgis_app.processingRegistry().providerById("soilclass").algorithms()


def test_every_command_is_an_algorithm_with_help_of_its_own(algorithms):
    commands = "demo classify import check logs report section route borrow export".split()
    assert set(commands) <= {algorithm.name() for algorithm in algorithms}
    helps = [algorithm.shortHelpString() for algorithm in algorithms]
    assert len(set(helps)) == len(helps)
    assert min(map(len, helps)) > 80


def test_every_site_algorithm_offers_the_selection_and_starts_on_the_open_site(algorithms, site):
    on_sites = [algorithm.create() for algorithm in algorithms if isinstance(algorithm, SiteAlgorithm)]
    on_sites = [algorithm for algorithm in on_sites if algorithm.name() != "survey"]  # which takes no site
    assert len(on_sites) > 8
    for algorithm in on_sites:
        assert algorithm.parameterDefinition("SELECTED") or algorithm.name() == "reclassify"
        assert algorithm.parameterDefinition("SITE").guiDefaultValueOverride() == str(site.path)


def test_a_background_run_prints_the_edits_and_selection_of_the_moment_it_started(site, qgis_app, project, tmp_path):
    strata, boreholes = site.layers["strata"], site.layers["boreholes"]
    change(strata, {"description": "Brown clay"}, description="Grey clay")
    boreholes.selectByIds([rows(boreholes, borehole_id="A")[0]["fid"]])
    context, feedback, loop = QgsProcessingContext(), QgsProcessingFeedback(), QEventLoop()
    context.setProject(project)
    parameters = {"SITE": str(site.path), "SELECTED": True, "OUTPUT": str(tmp_path / "logs.pdf")}
    algorithm = qgis_app.processingRegistry().algorithmById("soilclass:logs")
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    change(strata, {"description": "Grey clay"}, description="Blue clay")
    boreholes.selectAll()
    task.executed.connect(loop.quit)
    qgis_app.taskManager().addTask(task)
    loop.exec()
    (page,) = pdf_pages(tmp_path / "logs.pdf")
    assert "Grey clay" in page


def test_an_empty_selection_is_an_error_and_not_the_whole_site(site, processing, tmp_path):
    with pytest.raises(QgsProcessingException, match="no borehole is selected"):
        processing.run("soilclass:logs", {"SITE": str(site.path), "SELECTED": True, "OUTPUT": str(tmp_path / "x.pdf")})


def test_a_model_passes_a_site_from_one_algorithm_to_the_next(processing, project, tmp_path):
    source, model = QgsProcessingModelChildParameterSource, QgsProcessingModelAlgorithm()
    for name, inputs in {
        "demo": {"FOLDER": source.fromStaticValue(str(tmp_path / "demo"))},
        "logs": {"SITE": source.fromChildOutput("demo", "OUTPUT")},
    }.items():
        child = QgsProcessingModelChildAlgorithm(f"soilclass:{name}")
        child.setChildId(name)
        for parameter, value in inputs.items():
            child.addParameterSources(parameter, [value])
        if name == "logs":
            child.setModelOutputs({"logs": _model_output(name)})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    (output,) = model.destinationParameterDefinitions()
    processing.run(model, {output.name(): str(tmp_path / "logs.pdf")})
    assert any("B-12" in page for page in pdf_pages(tmp_path / "logs.pdf"))


def _model_output(child):
    output = QgsProcessingModelOutput("logs", "logs")
    output.setChildId(child)
    output.setChildOutputName("OUTPUT")
    return output


def test_a_new_site_needs_its_unit_and_replaces_no_other_unasked(processing, project, tmp_path):
    parameters = {"CRS": "EPSG:2263", "UNITS": "ft", "OUTPUT": str(tmp_path / "new.gpkg")}
    with pytest.raises(QgsProcessingException, match=r"UNITS|unit"):
        processing.run("soilclass:new", {**parameters, "UNITS": ""})
    site = load_site(processing.run("soilclass:new", parameters)["OUTPUT"]).site()
    assert (site.info.name, site.info.units, site.crs, site.boreholes) == ("new", "ft", "EPSG:2263", ())
    with pytest.raises(QgsProcessingException, match="already exists"):
        processing.run("soilclass:new", parameters)


def test_qgis_process_runs_the_installed_zip(tmp_path):
    profile = new_profile(tmp_path)
    with zipfile.ZipFile(build_zip(tmp_path)) as archive:
        archive.extractall(profile / "python" / "plugins")
    program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")  # Debian 12's wrapper is broken
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "HOME": str(tmp_path), "PATH": "/usr/bin"}
    environment["PYTHONFAULTHANDLER"] = "1"
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # or each run would compile the plugin again

    def run(*arguments):
        done = subprocess.run([program, *arguments], capture_output=True, text=True, env=environment, cwd=tmp_path)
        assert done.returncode == 0, done.stdout[-300:] + done.stderr
        return done.stdout

    run("plugins", "enable", "soilclass")
    small_site(tmp_path / "site.gpkg")
    for command in ("logs", "atlas"):
        answer = run("--json", "run", f"soilclass:{command}", "--", "SITE=site.gpkg", f"OUTPUT={command}.pdf")
        pages = pdf_pages(tmp_path / json.loads(answer)["results"]["OUTPUT"])
        assert ["Brown clay" in page for page in pages] == [True, False]
    with pytest.raises(AssertionError, match="cannot be written"):
        run("run", "soilclass:map", "--", "SITE=site.gpkg", "OUTPUT=logs.pdf/map.pdf")


def test_the_manual_lists_the_parameters_and_outputs_that_there_are(algorithms):
    listed = re.findall(
        r"^\| `soilclass:(\w+)` \|(.*)\|(.*)\|$", (ROOT / "docs" / "reference" / "qgis.md").read_text(), re.MULTILINE
    )
    assert len(listed) == 3
    for name, parameters, outputs in listed:
        (algorithm,) = [each for each in algorithms if each.name() == name]
        assert re.findall(r"\w+", parameters) == [each.name() for each in algorithm.parameterDefinitions()]
        assert re.findall(r"\w+", outputs) == [each.name() for each in algorithm.outputDefinitions()]
