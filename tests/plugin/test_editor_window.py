"""The tutorial's path in the real QGIS window, with real keys and clicks. Each step leaves a picture."""

import re
import subprocess

import pytest

from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.gis.store import read_site
from support.pdf import pdf_pages
from support.window import in_qgis

BORINGS = [("B-1", 12200000, 3470000, 12.5, 25), ("B-2", 12200150, 3470080, 11, 25)]
STRATA = [
    (1, "Topsoil", ""),
    (6, "Stiff brown lean clay, moist", "CL"),
    (12, "Soft grey fat clay, wet", "CH"),
    (19, "Loose grey silty sand, wet", "SM"),
    (25, "Dense poorly graded sand", "SP"),
]
BLOWS = ["2-4-5", "3-5-6", "1-1-2", "WOH-1-1", "2-3-3", "3-4-4", "8-14-19", '22-50/4"']
LIMITS = {"S-2": (21, 32, 16, 0, 12, 88), "S-4": (48, 62, 24, 0, 4, 96)}  # water, LL, PL, gravel, sand, fines


def enter_two_borings(window, borings, strata, blows, limits, pasted):
    from qgis.PyQt.QtCore import QTimer
    from qgis.PyQt.QtGui import QColor, QImage
    from qgis.PyQt.QtWidgets import QApplication, QDialog, QMainWindow, QMessageBox

    iface, keys, seen, opened = window.iface, window.keys, {}, {}

    def note_dialogs():
        windows = (
            each for each in QApplication.topLevelWidgets() if each.isVisible() and each is not iface.mainWindow()
        )
        opened.update({id(each): each for each in windows if isinstance(each, (QDialog, QMainWindow))})

    def paste(rows):
        QApplication.clipboard().setText("".join("\t".join(map(str, row)) + "\r\n" for row in rows))
        keys("{Ctrl+V}")

    def name_the_site(dialog):
        window.activate(dialog)
        keys("Mill Road Culvert\tf\t2284")
        window.shot("1-new-site", dialog)
        keys("\n")

    def set_the_firm(designer):
        window.activate(designer)
        keys("Acme Geotechnical")
        window.on_dialog(choose_the_logo, lambda: window.visible("QFileDialog"))
        window.click(designer, "Choose logo")
        window.activate(designer)
        window.shot("5-designer", designer)
        window.click(designer, "Save in the site")

    def choose_the_logo(dialog):
        window.activate(dialog)
        note_dialogs()
        keys(f"{window.folder}/logo.png\n")

    counter, logo = QTimer(interval=40, timeout=note_dialogs), QImage(120, 60, QImage.Format.Format_RGB32)
    logo.fill(QColor("#1f5f8b"))
    logo.save(str(window.folder / "logo.png"))
    counter.start()
    window.on_dialog(name_the_site)
    window.choose("New site")
    editor = window.activate(window.shown("Editor"))
    window.shot("2-empty-editor", editor)
    if pasted:
        names = [boring[0] for boring in borings]
        paste([("Boring", "Easting", "Northing", "Elevation (ft)", "Total depth (ft)"), *borings])
        window.click(editor, "Strata")
        paste([("Boring", "Base", "Description", "USCS"), *((name, *row) for name in names for row in strata)])
        window.click(editor, "Samples")
        samples = [(f"S-{n + 1}", 1 + 2.5 * n, 2.5 + 2.5 * n, "SPT", each) for n, each in enumerate(blows)]
        paste([("Boring", "Sample", "From", "To", "Type", "Blows"), *((n, *row) for n in names for row in samples)])
        window.click(editor, "Water")
        paste([("Boring", "Depth", "When"), *((name, 7.5, "at completion") for name in names)])
        window.click(editor, "Laboratory")
        headings = ("Boring", "Sample", "Moisture", "LL", "PL", "Gravel", "Sand", "Fines")
        paste([headings, *((name, sample, *row) for name in names for sample, row in limits.items())])
    for number, boring in enumerate(() if pasted else borings):
        keys("{Ctrl+N}" * number + "\t".join(map(str, boring)) + "\n")
        window.click(editor, "Strata")
        keys("".join("\t".join(map(str, row)) + "\n" for row in strata))
        window.shot("3-strata", editor)
        window.click(editor, "Samples")
        keys(f"1\t2.5\tSPT\t{blows[0]}\n3.5\t\t\t{blows[1]}{{Down}}" + "".join(f"{each}\n" for each in blows[2:]))
        window.click(editor, "Water")
        keys("7.5\tat{Down}\n")
        window.click(editor, "Laboratory")
        keys("".join("{{Down}}{}\t{}\t{}\t\t{}\t{}\t{}\n".format(*row) for row in limits.values()) + "{Up}")
    window.shot("4-laboratory", editor)
    window.on_dialog(set_the_firm)
    window.click(editor, "Log design")
    window.activate(editor)
    keys("{Ctrl+S}")
    window.click(editor, "Print logs")
    window.wait((window.folder / "Mill Road Culvert-logs.pdf").exists, 60)
    window.wait()
    counter.stop()
    window.shot("6-printed", editor)
    window.shot("7-map")
    seen["in view"] = iface.mapCanvas().extent().contains(editor.site.layers["boreholes"].extent())
    seen["messages"] = list(window.messages)
    seen.update(clicks=window.clicks, dialogs=len(opened), unsaved=len(iface.editableLayers(True)))

    def answer(button):
        def handle(box):
            seen.setdefault("asked", []).append(box.text())
            box.button(button).click()

        window.on_dialog(handle, lambda: window.visible("QMessageBox"))

    def first_base():
        return editor.site.site().holes[0].strata[0].base

    if pasted:
        keys("{Alt+T}{Ctrl+Home}\t0.5\n")
        bases = [first_base()]
        (undo,) = [each for each in iface.editMenu().actions() if each.objectName() == "mActionUndo"]
        seen["QGIS's undo"] = undo.isEnabled()
        undo.trigger()
        bases.append(first_base())
        keys("{Ctrl+Y}")
        answer(QMessageBox.StandardButton.Cancel)
        iface.actionExit().trigger()
        bases.append(first_base())
        answer(QMessageBox.StandardButton.Discard)
        window.click(editor, "Discard")
        seen["bases"] = [*bases, first_base()]
    return seen


@pytest.mark.parametrize("pasted", [False, True], ids=["typed", "pasted"])
def test_two_borings_are_entered_and_printed_for_a_firm_in_15_clicks_and_4_dialogs(tmp_path, pasted):
    seen = in_qgis(enter_two_borings, tmp_path, BORINGS, STRATA, BLOWS, LIMITS, pasted)
    assert seen["clicks"] <= 15
    assert (seen["in view"], seen["messages"]) == (True, [])
    assert (seen["dialogs"], seen["unsaved"]) == (4, 0)
    site = read_site(tmp_path / "Mill Road Culvert.gpkg", StandaloneBackend())
    assert (site.crs, site.unit) == ("EPSG:2284", "ft")
    assert [(b.borehole_id, b.x, b.y, b.elevation, b.total_depth) for b in site.boreholes] == BORINGS
    for hole in site.holes:
        assert [(s.base, s.description, s.logged_uscs or "") for s in hole.strata] == STRATA
        assert [s.top for s in hole.strata] == [0, 1, 6, 12, 19]
        assert [(s.sample_id, s.top, s.base, s.sample_type, s.blows) for s in hole.samples] == [
            (f"S-{n + 1}", 1 + 2.5 * n, 2.5 + 2.5 * n, "SPT", blows) for n, blows in enumerate(BLOWS)
        ]
        assert [s.n_value for s in hole.samples] == [9, 11, 3, 2, 6, 8, 33, None]
        assert {s.sample_id: (s.ll, s.pl, s.uscs) for s in hole.samples if s.ll} == {
            "S-2": (32, 16, "CL"),
            "S-4": (62, 24, "CH"),
        }
        assert [(row.depth, row.event) for row in hole.water] == [(7.5, "at completion")]
    pdf = tmp_path / "Mill Road Culvert-logs.pdf"
    pages = pdf_pages(pdf)
    assert [all(text in page for text in ("Acme Geotechnical", "fat clay", "8-14-19")) for page in pages] == [True] * 2
    pictures = subprocess.run(["pdfimages", "-list", pdf], capture_output=True, text=True, check=True).stdout
    assert len([line for line in pictures.splitlines() if " image " in line]) == 2
    if pasted:
        assert seen["QGIS's undo"]
        assert seen["bases"] == [0.5, 1, 0.5, 1]  # typed; undone; redone and kept by Cancel on closing; discarded
        assert re.search("save the changes to layers? boreholes", seen["asked"][0])
