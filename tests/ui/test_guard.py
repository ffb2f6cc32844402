import importlib
import inspect
import pkgutil
import subprocess
import sys

import numexplorer.ui
from numexplorer.ui.guard import overrides

FAULTY_OVERRIDE = """
from PySide6.QtWidgets import QApplication, QWidget
from numexplorer.ui.guard import guarded

@guarded
class Faulty(QWidget):
    def showEvent(self, event):
        ()[0]

application, widget = QApplication([]), Faulty()
try:
    widget.show()
except IndexError:
    print("caught")
"""


def test_a_fault_in_an_override_is_an_exception_and_no_crash():
    done = subprocess.run([sys.executable, "-c", FAULTY_OVERRIDE], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.strip()) == (0, "caught")


def test_every_override_is_guarded():
    names = [module.name for module in pkgutil.walk_packages(numexplorer.ui.__path__, "numexplorer.ui.")]
    found = {
        f"{name}.{cls.__name__}.{title}": method
        for name in names
        for _, cls in inspect.getmembers(importlib.import_module(name), inspect.isclass)
        if cls.__module__ == name
        for title, method in overrides(cls).items()
    }
    assert "numexplorer.ui.widgets.plots.plot.Plot.mousePressEvent" in found
    assert [title for title, method in found.items() if not hasattr(method, "__wrapped__")] == []
