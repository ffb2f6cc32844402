"""Putting a scene, its runs and their verdict on a page."""

from collections.abc import Mapping

from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError, failed
from numexplorer.model.notation import counted
from numexplorer.ui.page.cursor import Cursor
from numexplorer.ui.page.layout import Layout
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.page.views import restore_views


class Display:
    def __init__(self, page: AnyPage, layout: Layout, cursor: Cursor) -> None:
        self._page, self._layout, self._cursor = page, layout, cursor
        self._views_due: object = None  # a scene's own, to be restored once its run is on show

    def show_scene(self, scene: Scene, fresh: bool) -> None:
        page, sidebar = self._page, self._layout.sidebar
        before, page.scene = page.scene, scene
        page.form.show_scene(scene, page.fields_in_use(scene))
        if page.checking or sidebar.switch.key == "check":
            sidebar.show_key("check" if page.checking else "problem")
        for plot in page.plots if fresh or not page.dragging else ():
            plot.drop_handles()
        if fresh:
            self._views_due = scene.view.get("ranges")
            page.playback.pause()
            for plot in page.plots:
                plot.held = False
        page.scene_changed(None if fresh else before)

    def show_step(self, scene: Scene) -> None:
        """Of a scene that differs from the last only in its step."""
        self._page.scene = self._page.form.scene = scene
        self._cursor.show()

    def show_runs(self, runs: Mapping[str, AnyRun]) -> None:
        """The page's own must have been read. Each of the others joins it once it has been."""
        page, run = self._page, runs[""]
        page.form.show_reading(run.reading)
        page.run, page.others = run, {name: other for name, other in runs.items() if name and other.is_read}
        page.stage.setEnabled(True)
        page.playback.setEnabled(not page.checking)
        if page.window().focusWidget() is page.verdict:
            page.setFocus()
        page.table.show_run(run)
        self._cursor.place(run)
        page.run_changed(run)
        self._cursor.show()
        ranges, self._views_due = self._views_due, None
        restore_views(page, ranges)

    def dim(self, fault: InputError | None = None) -> None:
        """The last good picture stays, but it belongs to an earlier text."""
        page = self._page
        page.form.show_fault(fault)
        page.playback.pause()
        page.verdict.stand_in(None)
        self._layout.link.hide()
        if page.dragging:  # disabling would drop the point in hand
            return
        focus = page.window().focusWidget()
        for part in (page.stage, page.playback):
            if focus and part.isAncestorOf(focus):
                page.verdict.setFocus()  # until the next run: Qt would pass the arrow keys to some input
            part.setEnabled(False)

    # Every verdict reaches the bar through these three.

    def show_verdict(self, runs: Mapping[str, AnyRun], overdue: bool) -> None:
        """Until the runs are overdue, there is no progress bar. Nor does the old verdict stand beside new steps."""
        run, working = runs[""], next((run for run in runs.values() if not run.is_answered), None)
        if working and overdue:
            so_far = counted(len(working.steps), "step") if working.progress is None else f"{working.progress:.0%}"
            self._page.verdict.show_progress(f"Working: {so_far} so far.", working.progress)
        elif verdict := run.verdict:
            if verdict.reason == "stopped" and not run.is_read:
                verdict = failed("stopped", "Stopped while the input was being read, so none of it is shown.")
            self._page.verdict.show_verdict(verdict)
        elif run.is_read:
            self._page.verdict.show_claim(run.claim, overdue)

    def show_fault(self, error: InputError) -> None:
        labels = {field.name: field.label for field in self._page.topic.fields}
        self._page.verdict.show_verdict(error.verdict(labels.get(error.field, "")))
        self.dim(error)

    def show_own_fault(self) -> None:
        self._page.verdict.show_verdict(failed("internal", "There is no result: numexplorer met a fault of its own."))
