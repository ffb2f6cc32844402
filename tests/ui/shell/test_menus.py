from PySide6.QtGui import QAction

from numexplorer.ui.widgets.dialogs import Button, Dialogs


def test_every_command_can_be_given(user, monkeypatch, tmp_path):
    def file(self, title, filters, name=None):
        kind = filters.partition("*.")[2].partition(")")[0]
        return None if name is None else (tmp_path / f"{title}.{kind}", kind)

    monkeypatch.setattr(Dialogs, "file", file)
    monkeypatch.setattr(Dialogs, "save_or_discard", lambda *_: Button.Discard)
    for menu in map(QAction.menu, user.window.menuBar().actions()):
        menu.aboutToShow.emit()
        for action in menu.actions():
            if action.isEnabled() and not action.menu() and action.text() != "&Quit":
                action.trigger()
                user.qtbot.waitUntil(lambda: not user.window.tasks.busy, timeout=60_000)
                user.settle()
    written = {path.name for path in tmp_path.iterdir()}
    assert written >= {"Save the lesson.numx", "Export figure.png", "Export table.csv", "Export handout.pdf"}
