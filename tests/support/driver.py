"""The half of window.py that runs inside QGIS."""

import __future__

import faulthandler
import importlib.util
import json
import linecache
import os
import runpy
import sys
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsNetworkAccessManager, QgsNetworkRequestParameters, QgsProject
from qgis.gui import QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QApplication, QMenu, QTabBar, QTextEdit, QWidget
from qgis.utils import iface

_KEYS = runpy.run_path(os.environ["SOILCLASS_KEYS"])  # QGIS runs this file as text, so it cannot import its neighbours


class Window:
    def __init__(self, folder):
        self.folder = folder
        self.iface = iface
        self.errors = []
        self.clicks = 0
        self.messages = []  # what the message bar has shown
        self._bar, self._network = iface.messageBar(), QgsNetworkAccessManager.instance()  # their slots live with them
        self._bar.widgetAdded.connect(self._note)
        self._network.requestAboutToBeCreated[QgsNetworkRequestParameters].connect(
            lambda asked: self.errors.append(f"QGIS went to the network for {asked.request().url().toString()}")
        )

    def _note(self, item):
        """QGIS says this of any layer in some systems, from a drawing thread and so at no fixed time."""
        if "preferred transform" not in (text := sip.cast(item, QgsMessageBarItem).text()):
            self.messages.append(text)

    def wait(self, condition=None, seconds=120):
        """Let QGIS run until the condition holds, and give its value; without one, until QGIS is idle."""
        idle = lambda: not (iface.mapCanvas().isDrawing() or QgsApplication.taskManager().countActiveTasks())  # noqa: E731
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            QTest.qWait(20 if condition else 200)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if value := (condition or idle)():
                return value
        self.shot("timeout")
        raise TimeoutError(f"messages so far: {self.messages}")

    def menu(self):
        return iface.mainWindow().findChild(QMenu, "SoilclassMenu")

    def trigger(self, text, dialog=None):
        """Choose an entry of our menu. `dialog(widget)` fills in and closes the modal dialog that it opens."""
        menus = [self.menu(), *(action.menu() for action in self.menu().actions() if action.menu())]
        (action,) = {action for menu in menus for action in menu.actions() if _plain(action.text()) == text}
        if not action.isEnabled():
            raise AssertionError(f"{text} is disabled")
        if dialog:
            self.on_dialog(dialog)
        action.trigger()
        self.wait()

    def on_dialog(self, handle, find=QApplication.activeModalWidget):
        """Call `handle(widget)` on the next modal dialog, or on what `find` finds."""

        def look():
            widget = find()
            if widget is None:
                QTimer.singleShot(50, look)
                return
            try:
                handle(widget)
            except Exception:
                self.errors.append(traceback.format_exc())
                self.finish(None)

        QTimer.singleShot(50, look)

    def visible(self, class_name, but=None):
        found = (w for w in QApplication.allWidgets() if w.inherits(class_name) and w.isVisible() and w is not but)
        return next(found, None)

    def shown(self, class_name):
        """Wait for a visible widget of a class."""
        self.wait(lambda: self.visible(class_name) is not None, 30)
        return self.visible(class_name)

    def inside(self, widget, kind):
        """The first visible widget of a class. PyQGIS does not recognise all of its own classes."""
        found = (each for each in widget.findChildren(QWidget) if each.inherits(kind.__name__) and each.isVisible())
        return sip.cast(next(found), kind)

    def press(self, widget, text):
        (button,) = [b for b in widget.findChildren(QAbstractButton) if _plain(b.text()) == text and b.isVisible()]
        button.click()

    def run_algorithm(self, shot, **parameters):
        """Run the Processing dialog that is open, with these changes to what it holds. Gives its results."""
        dialog = self.shown("AlgorithmDialog")
        if parameters:
            dialog.setParameters(parameters)
        self.shot(shot, dialog)
        finished = []
        dialog.algorithmFinished.connect(lambda *outcome: finished.append(outcome))
        self.press(dialog, "Run")
        ((succeeded, results),) = self.wait(lambda: finished)
        if not succeeded:
            raise AssertionError(dialog.findChild(QTextEdit, "txtLog").toPlainText())
        self.wait()
        dialog.close()
        return results

    def keys(self, text):
        """Type, as support/keys.py spells it."""
        _KEYS["keys"](text)

    def click(self, widget, text=None, at=None):
        """A counted click of the mouse: on a widget, or on its button or tab with this text."""
        if text:
            tabs = [bar for bar in widget.findChildren(QTabBar) if bar.isVisible()]
            places = [
                (b, b.tabRect(i).center()) for b in tabs for i in range(b.count()) if _plain(b.tabText(i)) == text
            ]
            buttons = [b for b in widget.findChildren(QAbstractButton) if _plain(b.text()) == text and b.isVisible()]
            widget, at = [*places, *((button, None) for button in buttons)][0]
        self.clicks += 1
        _KEYS["click"](widget, at)

    def choose(self, text):
        """Choose an entry of our menu with two clicks."""
        bar, menu = iface.mainWindow().menuBar(), self.menu()
        self.click(bar, at=bar.actionGeometry(menu.menuAction()).center())
        (action,) = [each for each in menu.actions() if _plain(each.text()) == text]
        self.click(menu, at=menu.actionGeometry(action).center())

    def activate(self, widget):
        """There is no window manager to give a window the keys."""
        _KEYS["activate"](widget)
        return widget

    def click_map(self, point):
        """Click the canvas at a QgsPointXY in its CRS."""
        pixel = iface.mapCanvas().getCoordinateTransform().transform(point)
        at = QPoint(round(pixel.x()), round(pixel.y()))
        QTest.mouseClick(iface.mapCanvas().viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, at)

    def shot(self, name, widget=None):
        """Save a picture of the window, or of a widget, as NAME.png in the folder."""
        QTest.qWait(100)
        path = self.folder / f"{name}.png"
        (widget or iface.mainWindow()).grab().save(
            str(path), quality=89
        )  # the least compression, which is much the quickest
        return str(path)

    def finish(self, result, properly=False):
        (self.folder / "result.json").write_text(json.dumps({"result": result, "errors": self.errors}, default=str))
        if not properly or self.errors:
            os._exit(0)
        QgsProject.instance().setDirty(False)
        iface.actionExit().trigger()


def _plain(text):
    return text.replace("&", "").rstrip(".…")


def _start_plugin(folder):
    spec = importlib.util.spec_from_file_location(
        "soilclass", f"{folder}/__init__.py", submodule_search_locations=[folder]
    )
    sys.modules["soilclass"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["soilclass"])
    qgis.utils.startPlugin("soilclass")


def _run():
    faulthandler.enable(sys.__stderr__)
    window = Window(Path(os.environ["SOILCLASS_JOB"]))
    job = json.loads((window.folder / "job.json").read_text())
    sys.excepthook = lambda *error: window.errors.append("".join(traceback.format_exception(*error)))
    result = None
    try:
        for name in [name for name in sys.modules if name.partition(".")[0] in job["unimportable"]]:
            del sys.modules[name]
        sys.modules.update(dict.fromkeys(job["unimportable"]))
        iface.mainWindow().setGeometry(0, 0, 1600, 1000)
        qgis.utils.showException = lambda *error, **_: sys.excepthook(*error[:3])
        if job["checkout"]:
            _start_plugin(job["checkout"])
        if job["zip"]:
            import pyplugin_installer

            pyplugin_installer.instance().installFromZipFile(job["zip"])
            iface.messageBar().clearWidgets()
        scope = {}
        linecache.cache["steps"] = (0, None, job["source"].splitlines(keepends=True), "steps")
        exec(compile(job["source"], "steps", "exec", __future__.annotations.compiler_flag), scope)
        result = None if window.errors else scope[job["name"]](window, *job["arguments"])
    except BaseException:
        window.errors.append(traceback.format_exc())
    window.finish(result, job["quit_properly"])


QTimer.singleShot(0, _run)
