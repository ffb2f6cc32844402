"""What a chapter's page fills in, and the tools that it has. It only shows and signals, and never runs a method."""

from collections.abc import Callable, Generator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QToolButton, QWidget

from numexplorer.files import resources
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.topics import topic_named
from numexplorer.ui.guard import guarded
from numexplorer.ui.page.links import System
from numexplorer.ui.widgets.basics import configure
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.inputs.data_field import NEW_COLUMNS
from numexplorer.ui.widgets.inputs.form import Form
from numexplorer.ui.widgets.inputs.playback import Playback
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.iterate_table import IterateTable
from numexplorer.ui.widgets.text.typeset import Typeset
from numexplorer.ui.widgets.text.verdict_bar import VerdictBar

FigureT = TypeVar("FigureT", bound=Figure)
RunT = TypeVar("RunT", bound=AnyRun)


@guarded
class Page(QWidget, Generic[RunT]):
    topic_name: ClassVar[str]
    has_picture: ClassVar[bool] = False  # that `picture_at` can make at any size

    edited = Signal(object, str)  # a new scene; edits in a row with the same key are undone as one
    rerun_wanted = Signal()  # `scenes_to_run` would now give something else

    def __init__(self) -> None:
        super().__init__()
        self.topic = topic_named(self.topic_name)
        self.examples = resources.examples(self.topic_name)
        # A page reads these five, and its controller keeps them up to date.
        self.scene = self.examples[0]
        self.run: RunT | None = None  # the last good one
        self.others: dict[str, RunT] = {}  # further runs, by the names that `scenes_to_run` gave them
        self.step = 0
        self.guessing = False

        self.plots: list[Plot] = []
        self.figures: list[Plot | Figure] = []
        self._gesture = 0
        self._clicking = False
        self.form = Form(self.topic, self.examples)
        self.table = IterateTable()
        self.playback = Playback()
        self.formula = Typeset("This step", scale=1.4, lines=3.1, centred=True)
        self.verdict = VerdictBar()
        self.stage = self.build()

    # To fill in

    def build(self) -> QWidget:
        """The stage: the pictures, with `self.table` and `self.formula` among them."""
        raise NotImplementedError

    def scene_changed(self, before: Scene | None) -> None:
        """Bring the page's own controls into line with `self.scene`. `before` is None for a new problem."""

    def run_changed(self, run: RunT) -> None:
        """The run is new, or has come further."""

    def step_changed(self, run: RunT) -> None:
        """The cursor has moved, or the run under it has changed."""

    # To fill in only where the usual will not do

    def position(self, run: RunT) -> str:
        return f"step {self.step:,} of {len(run.steps) - 1:,}" if run.steps else ""

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        """The page's own run under "", and any others that it shows beside it."""
        return {"": scene}

    def fields_in_use(self, scene: Scene) -> set[str]:
        methods = [other.method for other in self.scenes_to_run(scene).values()]
        return {field.name for field in self.topic.fields if any(map(field.used_by, methods))}

    def completed(self, scene: Scene) -> Scene:
        """A chance to fill in what an edit of `self.scene` has made necessary."""
        return scene

    def with_file(self, name: str, text: str) -> Scene:
        inputs = {name: text, **(NEW_COLUMNS if name == "data" else {})}
        return replace(self.scene.with_inputs(inputs), title="", note="", step=None)

    def same_example(self, before: Scene, after: Scene) -> bool:
        """Do the title and the note still hold after this edit? Sliding a parameter keeps them."""
        blank = {"parameters": "", "attempt": ""}
        return before.with_inputs(blank).problem() == after.with_inputs(blank).problem()

    def linear_system(self, run: RunT) -> System | None:
        """One that this step solves, to be opened in Elimination."""
        return None

    def picture_at(self, size: str) -> Generator[float | None, None, bytes]:
        raise NotImplementedError

    # To build with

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

    # To change the scene with

    def edit(self, inputs: Mapping[str, str], key: str = "") -> None:
        self.edited.emit(self.scene.with_inputs(inputs), key)

    def drag(self, inputs: Mapping[str, str]) -> None:
        """Change inputs as part of one movement of the mouse."""
        self.edit(inputs, f"drag {self._gesture}")

    def edit_in_place(self, inputs: Mapping[str, str]) -> None:
        """Change inputs by a click in the main picture, which must then stay where it is."""
        self.plots[0].held = self._clicking = True
        try:
            self.edit(inputs)
        finally:
            self._clicking = False

    def set_view(self, name: str, value: object, dragged: bool = False) -> None:
        self.edited.emit(self.scene.with_view({name: value}), f"drag {self._gesture}" if dragged else "")

    # To ask

    def changed(self, before: Scene | None, *names: str) -> bool:
        """Is this a new problem, or has one of these inputs been changed other than by dragging?"""
        if before is None:
            return True
        return not self.dragging and any(before.inputs.get(n) != self.scene.inputs.get(n) for n in names)

    @property
    def dragging(self) -> bool:
        return self._clicking or any(plot.grabbed for plot in self.plots)

    @property
    def checking(self) -> bool:
        return self.topic.has_attempt and bool(self.scene.view.get("check"))

    @property
    def concealed(self) -> bool:
        """Is whatever gives away the steps to come to be left out?"""
        return self.checking or (self.guessing and self.step < self.playback.last)

    def _end_gesture(self) -> None:
        self._gesture += 1

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keys that the widget in focus had no use for."""
        if event.key() == Qt.Key.Key_Return:
            self.setFocus()
        else:
            self.playback.take_key(event)


AnyPage = Page[Any]
