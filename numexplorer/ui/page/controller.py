"""Between a page and the model: edits become scenes, scenes become runs, runs go to the page."""

import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from numexplorer.model.core.run import AnyRun, Goal
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.workers import right_of_way
from numexplorer.model.topics import start
from numexplorer.ui.page.cursor import Cursor
from numexplorer.ui.page.display import Display
from numexplorer.ui.page.history import History
from numexplorer.ui.page.layout import Layout
from numexplorer.ui.page.pacing import Pacing
from numexplorer.ui.page.page import AnyPage

# In seconds. Runs advance on this thread, in slices: a busy Python thread would starve painting.
FIRST_SLICE = 0.012  # most runs end within it, and so are never seen half done
SLICE = 0.006
GLANCE = 0.003  # for the side pictures, in each frame of a drag
HAND_AT_REST = 40  # ms after a drag's last move, when the rest is taken up
SHOW_EVERY = 0.1
PATIENCE = 0.2  # before the old verdict gives way to a progress bar


class Controller(QObject):
    restated = Signal()  # the scene has changed, or what has been read of it

    def __init__(self, page: AnyPage, history: History) -> None:
        super().__init__(page)
        self.page, self.history = page, history
        self.layout = Layout(page)
        self.cursor = Cursor(page, self.layout)
        self._display = Display(page, self.layout, self.cursor)
        self.scene = page.scene
        self.from_lesson = False  # a lesson's scene keeps its title and note through any edit
        self.runs: dict[str, AnyRun] = {}
        self._began = self._shown = 0.0
        self._done = self._reading = False
        self._late_frames = 0  # in a row, of a drag, that ended before their verdict
        self._pacing = Pacing(page)
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._tick)
        page.edited.connect(self.edit)
        page.rerun_wanted.connect(self._rerun)
        page.form.edited.connect(self.edit)
        page.form.example_chosen.connect(self.open)
        page.table.picked.connect(page.playback.go_to)
        page.playback.moved.connect(self._move_cursor)
        page.verdict.stopped.connect(self.stop)
        page.verdict.remedy_chosen.connect(lambda remedy: self.edit(self.scene.with_remedy(remedy)))
        self.layout.sidebar.worksheet.edited.connect(lambda text: page.edit({"attempt": text}, "attempt"))

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    @property
    def _overdue(self) -> bool:
        return time.perf_counter() - self._began > PATIENCE

    def open(self, scene: Scene, from_lesson: bool = False) -> None:
        """Begin a new problem, in a way that can be undone."""
        self.from_lesson = from_lesson
        self.history.record(self.scene, scene, "")
        self.show(scene, fresh=True)

    def edit(self, scene: Scene, key: str = "") -> None:
        if scene == self.scene:
            return
        scene = self.page.completed(scene)
        if not (self.from_lesson or self.page.same_example(self.scene, scene)):
            scene = replace(scene, title="", note="")
        self.history.record(self.scene, scene, key)
        self.show(scene)

    def retitle(self, title: str, note: str) -> None:
        self.from_lesson = True
        self.show(replace(self.scene, title=title, note=note))

    def show(self, scene: Scene, fresh: bool = False) -> None:
        self.scene = scene
        with right_of_way():
            self._display.show_scene(scene, fresh)
            self.restated.emit()
        self._rerun()

    def stop(self) -> None:
        if self.busy:
            for run in self.runs.values():
                run.stop()
            self.advance(0)

    def _move_cursor(self, step: int) -> None:
        self.scene = replace(self.scene, step=None if step == self.page.playback.last else step)
        self._display.show_step(self.scene)

    def _rerun(self) -> None:
        """Start the runs whose problem has changed, and cancel those that they replace."""
        earlier, self.runs = self.runs, {}
        self._timer.stop()
        try:
            for name, scene in self.page.scenes_to_run(self.scene).items():
                old = earlier.get(name)
                scene = scene.with_inputs({"attempt": ""})  # the page marks it, with no need to run again
                stopped = old and old.verdict and old.verdict.reason == "stopped"
                if old and old.scene.problem() == scene.problem() and not stopped:
                    self.runs[name] = earlier.pop(name)
                    continue
                self.runs[name] = start(scene)
                if old:
                    self.runs[name].build_on(old)
        except InputError as error:
            self._refuse(error)
            return
        except Exception:
            self._give_up()
            raise
        finally:
            for run in earlier.values():
                run.stop()
        self._began, self._shown = time.perf_counter(), 0.0
        if not self.page.dragging:
            self._late_frames = 0
            self.advance(FIRST_SLICE, FIRST_SLICE)
            return
        self.advance(SLICE + GLANCE, GLANCE)
        self._late_frames = 0 if all(run.verdict for run in self.runs.values()) else self._late_frames + 1
        if self.busy:
            self._timer.start(HAND_AT_REST)

    def _tick(self) -> None:
        """A turn of the event loop does one thing: it paints a panel, shows the runs or advances them."""
        self._late_frames = 0
        if self._pacing.take_turn():
            self._shown = time.perf_counter()
        elif self._done:
            self._timer.stop()
        else:
            self.advance(0 if time.perf_counter() - self._shown > SHOW_EVERY else SLICE, in_turns=True)

    def advance(self, seconds: float = SLICE, exploring: float = SLICE, in_turns: bool = False) -> None:
        """The methods come first, then the checks. Of the time left, so much may go to what only side pictures need."""
        deadline = time.perf_counter() + seconds
        try:
            # A check that keeps outlasting the frame would only slow the drag, so it waits for the hand to rest.
            checks_end = deadline if self._late_frames < 4 else 0
            done = self._advance_to("answer", deadline) and self._advance_to("verdict", checks_end)
            deadline = min(deadline, time.perf_counter() + exploring)
            done = done and self._advance_to("pictures", deadline)
            if error := next((run.error for run in self.runs.values() if run.error), None):
                self._refuse(error)
                return
            self._done = done
            at_once = done and not (in_turns and self._overdue)
            if done or time.perf_counter() - self._shown > SHOW_EVERY:
                with np.errstate(all="ignore"), right_of_way():
                    self._show_runs(at_once)
        except Exception:
            self._give_up()
            raise
        if at_once:
            self._timer.stop()
        else:
            self._timer.start(0)

    def _advance_to(self, goal: Goal, deadline: float) -> bool:
        return all(run.advance(deadline - time.perf_counter(), goal) for run in self.runs.values())

    def _show_runs(self, at_once: bool) -> None:
        if at_once:
            self._pacing.all_at_once()
        elif self.page.dragging and not self._done:
            self._pacing.only_the_main()
        else:
            self._pacing.in_turns()
        was_reading, self._reading = self._reading, not self.runs[""].is_read
        if not self._reading:
            self._display.show_runs(self.runs)
        elif self._done or self._overdue:
            self._display.dim()
        if was_reading or self._reading:
            self.restated.emit()
        self._shown = time.perf_counter()
        self._display.show_verdict(self.runs, self._overdue)

    def _drop_runs(self) -> None:
        self._timer.stop()
        self._pacing.all_at_once()
        for run in self.runs.values():
            run.stop()
        self.runs = {}

    def _refuse(self, error: InputError) -> None:
        self._drop_runs()
        self._display.show_fault(error)

    def _give_up(self) -> None:
        """After a fault of our own, the last verdict must not be left standing."""
        self._drop_runs()
        self._display.show_own_fault()
