"""soilclass:logs in Processing."""

import pytest
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from support.pdf import pdf_pages
from support.sites import site_file


def test_it_prints_one_file_and_a_folder(processing, project, tmp_path):
    outputs = {"OUTPUT": str(tmp_path / "logs.pdf"), "FOLDER": str(tmp_path / "each.boring")}
    options = {"TEMPLATE": "test-pit", "UNITS": "m", "SCALE": 100, "PALETTE": "monochrome"}
    assert processing.run("soilclass:logs", {"SITE": str(site_file("demo")), **options, **outputs}) == outputs
    first = pdf_pages(tmp_path / "logs.pdf")[0]
    assert all(words in first for words in ("TEST PIT LOG", "Scale 1:100", "5.33 m"))
    assert len(list((tmp_path / "each.boring").glob("B-*.pdf"))) == 12


def test_a_firms_folder_takes_the_place_of_the_template(processing, project, tmp_path):
    (tmp_path / "log.ini").write_text("[log]\nfirm = Example Ltd")
    parameters = {
        "SITE": str(site_file("demo")),
        "TEMPLATE_FOLDER": str(tmp_path),
        "OUTPUT": str(tmp_path / "logs.html"),
    }
    processing.run("soilclass:logs", parameters)
    assert "Example Ltd" in (tmp_path / "logs.html").read_text(encoding="utf-8")


def test_cancelling_writes_nothing(processing, project, tmp_path):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 30 and feedback.cancel())
    with pytest.raises(QgsProcessingException, match="cancelled"):
        processing.run(
            "soilclass:logs", {"SITE": str(site_file("demo")), "OUTPUT": str(tmp_path / "a.pdf")}, feedback=feedback
        )
    assert list(tmp_path.iterdir()) == []
