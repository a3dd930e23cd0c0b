"""The import dialog: what was recognised, corrected by the user before anything is written."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsMessageLog, QgsProject, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLabel, QProgressBar, QSplitter, QWidget

from ...soilclass_core.base.errors import Cancelled, SoilclassError
from ...soilclass_core.base.feedback import Feedback
from ...soilclass_core.operations.import_site import import_site
from ...soilclass_core.operations.imported_files import last_files, last_mapping
from ...soilclass_core.read.report import ImportReport
from ...soilclass_core.read.tables.mapping import ImportMapping, read_mapping, write_mapping
from ..gdal_backend import GdalBackend
from ..tasks import Job
from .boxes import button, column, row
from .columns import Choice
from .inputs import InputsBox
from .layers import layer_reader, refuse_edited_site
from .options import OptionsBox
from .preview import Preview, preview, sources_of
from .recognised import RecognisedView

_GINT_FILES = "gINT projects (*.gpj *.GPJ *.mdb *.accdb);;All files (*)"
_MAPPINGS = "Mapping files (*.json)"
_MODES = {
    "new": "New site",
    "update": "Update this site",
    "append": "Add to this site",
    "overwrite": "Replace this site",
}
_ADDING = ("update", "append")


class ImportDialog(QDialog):
    """After `exec`, `site_path` is the site that was written, or None. `site` is the open one, which it offers."""

    def __init__(self, iface: Any, site: Path | None = None) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle("Import site data")
        self.site_path: Path | None = None
        self._open_site = site
        self._own_path: Path | None = None  # of a new site, while the open one is shown in its place
        self.report: ImportReport | None = None
        self.preview = Preview()
        self._opened_with: tuple[str | None, bool] = None, False  # the options that bear on opening a file
        self._job: Job | None = None
        self._importing = False
        self._make_widgets()
        self._lay_out()
        self._refresh()

    @property
    def busy(self) -> bool:
        return self._job is not None and self._job.running

    @property
    def mapping(self) -> ImportMapping:
        return self.options.applied(self._view.mapping)

    def choose_gint_project(self) -> bool:
        """Ask for one, and say whether it was given."""
        name = QFileDialog.getOpenFileName(self.parentWidget(), "Open a gINT project", "", _GINT_FILES)[0]
        self.add_files(filter(None, [name]))
        return bool(name)

    def offer_update(self) -> None:
        """Make ready to update the open site from the files that it was imported from."""
        if self._open_site:
            self.setWindowTitle("Update from files")
            files = last_files(self._open_site, GdalBackend())
            self._use_last_options(files)
            self.add_files(files)

    def _use_last_options(self, files: Sequence[Path]) -> None:
        if self._open_site:
            self._view.mapping = last_mapping(self._open_site, [file.name for file in files], GdalBackend())
            self.options.show_mapping(self._view.mapping)
            self.mode.setCurrentIndex(self.mode.findData("update"))

    def add_files(self, paths: Iterable[str | Path]) -> None:
        paths = list(paths)
        if self._open_site and not self._files.inputs and self._mode == "new":
            known = set(last_files(self._open_site, GdalBackend()))
            if again := [Path(path) for path in paths if Path(path).resolve() in known]:
                self._use_last_options(again)
        for path in [path for path in map(Path, paths) if path not in self._files.inputs]:
            self._files.add(path, path.name)
            if not self.output.filePath():
                self.output.setFilePath(str(path.with_name(f"{path.stem}{'-site' * (path.suffix == '.gpkg')}.gpkg")))
        self._refresh(reopen=True)

    def add_layer(self, layer: QgsVectorLayer) -> None:
        self._files.add(layer_reader(layer), f"{layer.name()} (layer)")
        self._refresh(reopen=True)

    def load_mapping(self, path: Path) -> None:
        self._view.mapping = read_mapping(path)
        self.options.show_mapping(self._view.mapping)
        self._refresh(reopen=True)

    def save_mapping(self, path: Path) -> None:
        write_mapping(path, self.mapping)

    def reject(self) -> None:
        """During an import, the first Cancel stops the import and leaves the dialog open."""
        if self._importing and self._job:
            self._job.cancel()
            return
        if self._job:
            self._job.stop()
        super().reject()

    def _make_widgets(self) -> None:
        self._files = InputsBox()
        self._files.files_chosen.connect(lambda names: self._guarded(partial(self.add_files, names)))
        self._files.layer_chosen.connect(lambda layer: self._guarded(partial(self.add_layer, layer)))
        self._files.removed.connect(partial(self._refresh, reopen=True))
        self.options = OptionsBox()
        self.options.changed.connect(self._refresh)
        self._view = RecognisedView()
        self._view.corrected.connect(self._refresh)
        self.sources = self._files.names
        self.tables, self.columns, self.account = self._view.tables, self._view.columns, self._view.account
        self.output = QgsFileWidget()
        self.output.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.output.setConfirmOverwrite(False)
        self.output.setFilter("Site files (*.gpkg)")
        self.output.fileChanged.connect(lambda: self._refresh() if self._mode in _ADDING else None)
        self.mode = Choice(_MODES.items(), "new")
        self.mode.currentIndexChanged.connect(self._mode_changed)
        self.progress = QProgressBar()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self.buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(partial(self._guarded, self._import))
        self.buttons.rejected.connect(self.reject)

    def _lay_out(self) -> None:
        load, save = button("Load mapping…"), button("Save mapping…")
        load.clicked.connect(lambda: self._guarded(self._ask_to_load))
        save.clicked.connect(lambda: self._guarded(self._ask_to_save))
        self._form = QSplitter()
        self._form.addWidget(column(QWidget(), self._files, self.options, row(load, save)))
        self._form.addWidget(self._view)
        self._form.setStretchFactor(1, 1)
        self._form.setSizes([340, 800])
        self._target = row(QLabel("Site file"), self.output, self.mode)
        column(self, self._form, self._target, row(self.progress, self.buttons))
        self.resize(1140, 760)

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except SoilclassError as error:
            self._view.say(str(error), failed=True)

    def _ask_to_load(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Load mapping", "", _MAPPINGS)[0]:
            self.load_mapping(Path(name))

    def _ask_to_save(self) -> None:
        if name := QFileDialog.getSaveFileName(self, "Save mapping", "mapping.json", _MAPPINGS)[0]:
            self.save_mapping(Path(name))

    @property
    def _mode(self) -> str:
        return self.mode.currentData()

    def _mode_changed(self) -> None:
        path = self._path()
        if self._mode in _ADDING and self._open_site and not (path and path.exists()):
            self._own_path = path
            self.output.setFilePath(str(self._open_site))
        elif self._mode == "new" and self._own_path and path == self._open_site:
            self.output.setFilePath(str(self._own_path))
        self.import_button.setText("Update" if self._mode == "update" else "Import")
        self._refresh()

    def _path(self) -> Path | None:
        name = self.output.filePath().strip()
        return Path(name if name.lower().endswith(".gpkg") else f"{name}.gpkg") if name else None

    def _start(self, title: str, work: Callable[[Feedback], Any], done: Callable[[Any], object]) -> Job:
        if self._job:
            self._job.stop()
        self._job = Job(title, work, done)
        self._job.progressChanged.connect(self._show_progress)
        self.progress.setValue(0)
        self.progress.show()
        self.import_button.setEnabled(False)
        return self._job

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))

    def _refresh(self, *, reopen: bool = False) -> None:
        mapping = self.mapping
        opening = mapping.encoding, bool(mapping.crs)
        if reopen or opening != self._opened_with:
            self.preview.opened, self._opened_with = None, opening
        if self._files.inputs:
            added_to = self._path() if self._mode in _ADDING else None
            work = partial(
                preview, list(self._files.inputs), self.preview.opened, mapping, added_to, update=self._mode == "update"
            )
            self._start("Reading site data", work, self._show_preview)
            return
        if self._job:
            self._job.stop()
        self._show_preview(Preview())

    def _show_preview(self, found: Preview) -> None:
        self.preview = found
        self.progress.hide()
        self.import_button.setEnabled(found.report is not None)
        self._view.show_preview(found, updating=self._mode == "update")

    def _import(self) -> None:
        path, mode, mapping, inputs = self._path(), self._mode, self.mapping, list(self._files.inputs)
        if path is None:
            raise SoilclassError("Choose the site file to write.")
        refuse_edited_site(path, QgsProject.instance())

        def work(feedback: Feedback) -> ImportReport | SoilclassError:
            existing: dict[str, Any] = {} if mode == "new" else {mode: True}
            try:
                return import_site(
                    sources_of(inputs), path, mapping=mapping, backend=GdalBackend(), feedback=feedback, **existing
                )
            except SoilclassError as error:
                return error

        job = self._start(f"Importing into {path.name}", work, self._imported)
        self._lock(importing=True)
        for ended in (
            job.taskCompleted,
            job.taskTerminated,
        ):  # a job that is cancelled before it starts gives no outcome
            ended.connect(self._lock)

    def _lock(self, *, importing: bool = False) -> None:
        self._importing = importing
        for widget in (self._form, self._target, self.import_button):
            widget.setEnabled(not importing)
        self.progress.setVisible(importing)

    def _imported(self, outcome: ImportReport | SoilclassError) -> None:
        if isinstance(outcome, SoilclassError):
            self._view.say(str(outcome), failed=not isinstance(outcome, Cancelled))
            return
        self.report, self.site_path = outcome, outcome.path
        QgsMessageLog.logMessage(
            "\n".join([*outcome.warnings, str(outcome)]), "Soilclass", Qgis.MessageLevel.Info, False
        )
        self.accept()
