"""What every page has. A chapter's page adds its pictures, and never runs a method itself."""

from collections.abc import Callable, Generator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QToolButton, QWidget

from numexplorer.files import resources
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.topics import topic_named
from numexplorer.ui.chapters import chapter_of
from numexplorer.ui.guard import guarded
from numexplorer.ui.page.concealment import Secrets
from numexplorer.ui.page.links import System
from numexplorer.ui.page.sidebar import Sidebar
from numexplorer.ui.page.statement import statement
from numexplorer.ui.widgets.basics import column, configure, row
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.inputs.data_field import NEW_COLUMNS
from numexplorer.ui.widgets.inputs.form import Form
from numexplorer.ui.widgets.inputs.playback import Playback
from numexplorer.ui.widgets.plots.canvas import Canvas, View
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.iterate_table import IterateTable
from numexplorer.ui.widgets.text.note import Piece
from numexplorer.ui.widgets.text.typeset import Typeset
from numexplorer.ui.widgets.text.verdict_bar import VerdictBar

FigureT = TypeVar("FigureT", bound=Figure)
RunT = TypeVar("RunT", bound=AnyRun)


@guarded
class Page(QWidget, Generic[RunT]):
    topic_name: ClassVar[str]
    has_picture: ClassVar[bool] = False  # that `picture_at` can make at any size

    edited = Signal(object, str)  # a new scene; edits in a row with the same key are undone as one
    example_chosen = Signal(object)
    noted = Signal()  # the scene, and so its note, has changed
    rerun_wanted = Signal()  # `scenes_to_run` would now give something else

    def __init__(self) -> None:
        super().__init__()
        self.topic = topic_named(self.topic_name)
        self.examples = resources.examples(self.topic_name)
        self.scene = self.examples[0]
        self.run: RunT | None = None  # the last good one
        self.others: dict[str, Any] = {}  # further runs, by the names that `scenes_to_run` gave them
        self.step = 0
        self.plots: list[Plot] = []
        self.figures: list[Plot | Figure] = []
        self._gesture = 0
        self._clicking = self._guessing = False
        self._views_due: Any = None  # a scene's own, to be restored once its run is on show
        self.form = Form(self.topic, self.examples)
        self.form.edited.connect(self.edited)
        self.form.example_chosen.connect(self.example_chosen)
        self.table = IterateTable()
        self.playback = Playback()
        self.table.picked.connect(self.playback.go_to)
        self.formula = Typeset("This step", scale=1.4, lines=3.1, centred=True)
        self.verdict = VerdictBar()
        self.verdict.remedy_chosen.connect(lambda remedy: self.edited.emit(self.scene.with_remedy(remedy), ""))
        self.sidebar = Sidebar(self.topic, self.form)
        self.sidebar.switch.chosen.connect(self.show_side)
        self.sidebar.worksheet.edited.connect(lambda text: self.edit({"attempt": text}, "attempt"))
        self.link = configure(QToolButton(), text="Open in Elimination", visible=False)
        self.stage = self.build()
        self.stage.setMinimumWidth(480)  # beside the lesson panel it gives way, or the window would outgrow the screen
        if not self.plots:
            self.setFocusProxy(self.playback.slider)
        self.setLayout(
            row(self.sidebar, (column((self.stage, 1), self.verdict, row((self.playback, 1), self.link), gap=6), 1))
        )
        self.secrets = Secrets(self)

    def show_side(self, key: str) -> None:
        self.sidebar.show_key(key)
        if (key == "check") != self.checking:
            self.set_view("check", key == "check")
        if key == "check" and self.sidebar.worksheet.rows:
            self.sidebar.worksheet.rows[0][1].setFocus()

    def focus_form(self) -> None:
        self.sidebar.show()
        self.show_side("problem")
        next(field for field in self.form.fields.values() if not field.isHidden()).take_focus()

    # For a chapter's page to fill in

    def build(self) -> QWidget:
        """The stage: the pictures, with `self.table` and `self.formula` among them."""
        raise NotImplementedError

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        """The page's own run under "", and any others that it shows beside it."""
        return {"": scene}

    def fields_in_use(self, scene: Scene) -> set[str]:
        methods = [other.method for other in self.scenes_to_run(scene).values()]
        return {field.name for field in self.topic.fields if any(map(field.used_by, methods))}

    def completed(self, scene: Scene) -> Scene:
        """A chance to fill in what an edit of `self.scene` has made necessary."""
        return scene

    def file_field(self) -> str:
        """The field that an opened file goes into; "" if there is none."""
        fields = [f for f in self.topic.fields if f.kind in ("data", "matrix")]
        return fields[0].name if fields else ""

    def with_file(self, name: str, text: str) -> Scene:
        inputs = {name: text, **(NEW_COLUMNS if name == "data" else {})}
        return replace(self.scene.with_inputs(inputs), title="", note="", step=None)

    def scene_changed(self, before: Scene | None) -> None:
        """Bring the page's own controls into line with `self.scene`. `before` is None for a new problem."""

    def run_changed(self, run: RunT) -> None:
        """The run is new, or has come further."""

    def step_changed(self, run: RunT) -> None:
        """The cursor has moved, or the run under it has changed."""

    def same_example(self, before: Scene, after: Scene) -> bool:
        """Do the title and the note still hold after this edit? Sliding a parameter keeps them."""
        blank = {"parameters": "", "attempt": ""}
        return before.with_inputs(blank).problem() == after.with_inputs(blank).problem()

    def position(self, run: RunT) -> str:
        return f"step {self.step:,} of {len(run.steps) - 1:,}" if run.steps else ""

    def linear_system(self, run: RunT) -> System | None:
        """One that this step solves, to be opened in Elimination."""
        return None

    def picture_at(self, size: str) -> Generator[float | None, None, bytes]:
        raise NotImplementedError

    # For a chapter's page to use

    def add_plot(self, name: str, draw: Callable[[Canvas, RunT], None], x: str, y: str, square: bool = False) -> Plot:
        """The first plot is the page's main picture."""
        plot = Plot(name, lambda canvas: draw(canvas, self.run) if self.run else None, x, y, square)
        plot.released.connect(self._end_gesture)
        if not self.plots:
            self.setFocusProxy(plot)
        self.plots.append(plot)
        self.figures.append(plot)
        return plot

    def add_figure(self, figure: FigureT) -> FigureT:
        """A picture that is no plot."""
        self.figures.append(figure)
        return figure

    def fit_button(self) -> QToolButton:
        button = configure(QToolButton(), text="Reset view", toolTip="Drag to pan, scroll to zoom")
        button.clicked.connect(self.reset_views)
        return button

    def reset_views(self) -> None:
        for plot in self.plots:
            plot.go_home()

    def drag(self, inputs: Mapping[str, str]) -> None:
        """Change inputs as part of one movement of the mouse."""
        self.edited.emit(self.scene.with_inputs(inputs), f"drag {self._gesture}")

    def changed(self, before: Scene | None, *names: str) -> bool:
        """Is this a new problem, or has one of these inputs been changed other than by dragging?"""
        if before is None:
            return True
        return not self.dragging and any(before.inputs.get(n) != self.scene.inputs.get(n) for n in names)

    def edit(self, inputs: Mapping[str, str], key: str = "") -> None:
        self.edited.emit(self.scene.with_inputs(inputs), key)

    def set_view(self, name: str, value: object, dragged: bool = False) -> None:
        self.edited.emit(self.scene.with_view({name: value}), f"drag {self._gesture}" if dragged else "")

    def edit_in_place(self, inputs: Mapping[str, str]) -> None:
        """Change inputs by a click in the main picture, which must then stay where it is."""
        self.plots[0].held = self._clicking = True
        try:
            self.edit(inputs)
        finally:
            self._clicking = False

    @property
    def checking(self) -> bool:
        return self.topic.has_attempt and bool(self.scene.view.get("check"))

    @property
    def concealed(self) -> bool:
        """Is whatever gives away the steps to come to be left out?"""
        return self.checking or (self._guessing and self.step < self.playback.last)

    @property
    def dragging(self) -> bool:
        return self._clicking or any(plot.grabbed for plot in self.plots)

    def _end_gesture(self) -> None:
        self._gesture += 1

    # For lessons and export

    def let_guess(self, guessing: bool) -> None:
        if guessing != self._guessing:
            self._guessing = guessing
            if self.stage.isEnabled():
                self.show_step(self.scene)

    def captured(self) -> Scene:
        """The scene with the views that the user has chosen."""
        view = {key: value for key, value in self.scene.view.items() if key != "ranges"}
        ranges = {str(k): list(map(float, plot.wanted)) for k, plot in enumerate(self.plots) if plot.held}
        return replace(self.scene, view=view | ({"ranges": ranges} if ranges else {}))

    def _restore_views(self) -> None:
        ranges, self._views_due = self._views_due, None
        for k, plot in enumerate(self.plots if isinstance(ranges, dict) else ()):
            if view := View.read(ranges.get(str(k))):
                plot.held = True
                plot.go_to(view)

    def default_title(self) -> str:
        pages, methods = chapter_of(self.topic_name).pages, self.topic.methods
        return pages[self.topic_name] + f": {methods.get(self.scene.method, '')}" * (len(methods) > 1)

    def statement(self) -> list[Piece]:
        return statement(
            self.topic, self.scene, self.fields_in_use(self.scene), self.run if self.stage.isEnabled() else None
        )

    def shown_figures(self) -> list[Plot | Figure]:
        return [figure for figure in self.figures if figure.isVisibleTo(self)]

    # For the controller to call

    def show_scene(self, scene: Scene, fresh: bool) -> None:
        before, self.scene = self.scene, scene
        self.form.show_scene(scene, self.fields_in_use(scene))
        if self.checking or self.sidebar.switch.key == "check":
            self.sidebar.show_key("check" if self.checking else "problem")
        self.noted.emit()
        for plot in self.plots if fresh or not self.dragging else ():
            plot.drop_handles()
        if fresh:
            self._views_due = scene.view.get("ranges")
            self.playback.pause()
            for plot in self.plots:
                plot.held = False
        self.scene_changed(None if fresh else before)

    def show_runs(self, runs: Mapping[str, Any]) -> None:
        run = runs[""]
        self.form.show_reading(run.reading)
        self.run, self.others = run, {name: other for name, other in runs.items() if name}
        self.stage.setEnabled(True)
        self.playback.setEnabled(not self.checking)
        self.table.show_run(run)
        self.step = self._cursor(run)
        self.run_changed(run)
        self.show_step(self.scene)
        self._restore_views()

    def _cursor(self, run: RunT) -> int:
        last = max(0, len(run.steps) - 1)
        return 0 if self.checking else last if self.scene.step is None else min(self.scene.step, last)

    def show_step(self, scene: Scene) -> None:
        self.scene = self.form.scene = scene
        if run := self.run:
            self.step = self._cursor(run)
            self.playback.show_step(self.step, max(0, len(run.steps) - 1), self.position(run))
            self.table.show_step(self.step)
            with np.errstate(all="ignore"):
                self.step_changed(run)
            self.secrets.show(run)
            self.link.setVisible(self.linear_system(run) is not None)
            for plot in self.plots:
                plot.redraw()

    def show_fault(self, error: InputError) -> None:
        """The last good picture stays, dimmed."""
        self.form.show_fault(error)
        labels = {field.name: field.label for field in self.topic.fields}
        self.verdict.show_verdict(error.verdict(labels.get(error.field, "")))
        self.playback.pause()
        self.secrets.lift_from_verdict()
        self.dim()

    def dim(self) -> None:
        """What is on show belongs to an earlier text."""
        self.link.hide()
        if not self.dragging:  # disabling would drop the point in hand
            self.stage.setEnabled(False)
            self.playback.setEnabled(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the widget in focus had no use for."""
        actions: dict[int, Callable[[], None]] = {
            Qt.Key.Key_Left: lambda: self.playback.go_by(-1),
            Qt.Key.Key_Right: lambda: self.playback.go_by(1),
            Qt.Key.Key_Home: lambda: self.playback.go_to(0),
            Qt.Key.Key_End: lambda: self.playback.go_to(self.playback.last),
            Qt.Key.Key_Space: self.playback.toggle,
            Qt.Key.Key_Return: self.setFocus,
        }
        actions.get(event.key(), event.ignore)()
