"""Work that runs beside the window, with progress and cancel in QGIS's task list."""

from __future__ import annotations

import threading
from concurrent.futures import Future, wait
from typing import Any, Callable

from qgis.core import QgsApplication, QgsTask
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

from ..soilclass_core.base.errors import Cancelled, SoilclassError
from ..soilclass_core.base.feedback import Feedback
from .notices import notices

_running: set[Job] = set()  # Python would otherwise free a task that QGIS is still running


class _TaskFeedback(Feedback):
    def __init__(self, task: QgsTask) -> None:
        super().__init__()
        self._task = task

    def progress(self, fraction: float) -> None:
        if self._task.isCanceled():
            raise Cancelled
        self._task.setProgress(100 * fraction)


class Job(QgsTask):
    """Starts at once. `work` runs in another thread; `done` gets its result in this one, unless it is stopped."""

    def __init__(self, title: str, work: Callable[[Feedback], Any], done: Callable[[Any], object]) -> None:
        super().__init__(title)
        self._work, self._done = work, done
        self._result: Any = None
        self._error: Exception | None = None
        self._working = threading.Lock()
        _running.add(self)
        QgsApplication.taskManager().addTask(self)

    def run(self) -> bool:
        with self._working:
            try:
                feedback = _TaskFeedback(self)
                feedback.progress(0)
                self._result = self._work(feedback)
            except Exception as error:  # raised again in the main thread, where QGIS can show it
                self._error = error
        return True

    def finished(self, succeeded: bool) -> None:
        wanted = self in _running and succeeded
        _running.discard(self)
        if not wanted or isinstance(self._error, Cancelled):
            return
        if isinstance(self._error, SoilclassError):
            notices.warn(str(self._error))
        elif self._error:
            raise self._error
        else:
            self._done(self._result)

    @property
    def running(self) -> bool:
        return self in _running

    def stop(self) -> None:
        """Cancel, and wait until the work has let go of its files."""
        if self.running:
            self.cancel()
            with self._working:
                _running.discard(self)


class _Courier(QObject):
    """Lives in the main thread, which imports the plugin."""

    sent = pyqtSignal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.sent.connect(self._run)

    @pyqtSlot(object, object)
    def _run(self, work: Callable[[], None], outcome: Future[None]) -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                work()
                outcome.set_result(None)
            except Exception as error:  # raised again in the thread that waits
                outcome.set_exception(error)


_courier = _Courier()


def in_main_thread(work: Callable[[], None], feedback: Feedback) -> None:
    """From any thread, wait for work that only the main one may do. It can be cancelled until it starts."""
    outcome: Future[None] = Future()
    _courier.sent.emit(work, outcome)
    while not wait([outcome], 0.1).done:
        try:
            feedback.progress(1)
        except Cancelled:
            if outcome.cancel():
                raise
    outcome.result()
