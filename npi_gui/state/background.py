"""Work off the GUI thread. A new request cancels the old one. Quick work is waited for, so nothing blinks."""

import gc
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, ClassVar, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from core.base.progress import Cancelled, Progress, current_progress

Result = TypeVar("Result")
BLINK_SECONDS = 0.06


class Worker(QObject):
    """`progressed` fires while work is under way, and once more when it ends."""

    progressed = Signal()
    _running: ClassVar[set[Future[Any]]] = set()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1)
        self._request: tuple[Future[Any], Progress, Callable[[Future[Any]], None]] | None = None
        self._closed = False
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._request is not None

    @property
    def fraction(self) -> float | None:
        return self._request[1].fraction if self._request else None

    def start(
        self,
        job: Callable[[], Result],
        finished: Callable[[Future[Result]], None],
        patience: float = BLINK_SECONDS,
    ) -> None:
        """`finished` is called on the GUI thread, before this returns if the job is quick."""
        self.cancel()
        if self._closed:  # a timer can still fire after the window has closed
            return
        progress = Progress()

        def run() -> Result:
            current_progress.set(progress)
            return job()

        # A collection started by the worker would destroy Qt objects on the wrong thread.
        gc.disable()
        future = self._thread.submit(run)
        self._running.add(future)
        self._request = future, progress, finished
        self.wait(patience)

    def wait(self, seconds: float) -> None:
        if self._request is not None:
            wait([self._request[0]], seconds)
            self._poll()

    def cancel(self) -> None:
        if self._request is not None:
            future, progress, _ = self._request
            self._request = None
            progress.cancelled = True
            future.cancel()

    def shut_down(self) -> None:
        self.cancel()
        self._closed = True
        self._thread.shutdown()
        self._poll()

    def _poll(self) -> None:
        request = self._request
        done = request is not None and request[0].done()
        self._running.difference_update([future for future in self._running if future.done()])
        if self._running:
            self._timer.start()
        else:
            self._timer.stop()
            gc.enable()
        if request is not None and (done or request[0].done()):
            self._request = None
            request[2](request[0])
        self.progressed.emit()


def run_with_progress(parent: QWidget, text: str, job: Callable[[], Result]) -> Result:
    """The job's result, while the window stays alive behind a progress dialog. Raises `Cancelled`."""
    results: list[Future[Result]] = []
    worker = Worker()
    try:
        worker.start(job, results.append, patience=0.2)
        if not results:
            dialog = QProgressDialog(text, "Cancel", 0, 0, parent)
            dialog.setWindowTitle("NPI Workbench")
            dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
            dialog.setAutoReset(False)
            loop = QEventLoop()

            def show_progress() -> None:
                if results:
                    loop.quit()
                elif worker.fraction is not None:
                    dialog.setRange(0, 100)
                    dialog.setValue(int(100 * worker.fraction))

            worker.progressed.connect(show_progress)
            dialog.canceled.connect(loop.quit)
            dialog.show()
            loop.exec()
            worker.progressed.disconnect(show_progress)
            dialog.hide()
            dialog.deleteLater()
    finally:
        worker.shut_down()
    if not results:
        raise Cancelled
    return results[0].result()
