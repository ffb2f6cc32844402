import os
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from numexplorer.files.lessons import Lesson, write_lesson
from numexplorer.files.resources import examples
from numexplorer.model.topics import TOPICS
from numexplorer.ui.export.figures import figure_bytes, shown_figures


@pytest.mark.parametrize("topic", TOPICS)
def test_every_figure_is_vectors_with_its_title_as_text(user, topic):
    title = '<script>&"$x$'
    user.window.open_scene(replace(examples(topic)[0], title=title))
    user.settle()
    for figure in shown_figures(user.page):
        svg = ElementTree.fromstring(figure_bytes(user.page, figure, "svg"))
        tags = [element.tag.rpartition("}")[2] for element in svg.iter()]
        assert title in "".join(svg.itertext())
        assert "image" not in tags or topic in ("basins", "surface")
        assert tags.count("text") > 4


def test_a_copied_figure_is_on_white_whatever_the_theme(user):
    user.window.choose_theme("dark")
    user.window.exporter.copy_figure()
    image = QApplication.clipboard().image()
    shades = [
        image.pixelColor(x, y).lightness() for x in range(0, image.width(), 9) for y in range(0, image.height(), 9)
    ]
    assert sum(shades) / len(shades) > 240 and min(shades) < 40
    QApplication.clipboard().clear()


def test_basins_at_a_chosen_size(user, tmp_path):
    user.open("basins")
    user.window.exporter.write(path := tmp_path / "b.png", user.page.picture_at("900x600"))
    user.qtbot.waitUntil(path.exists, timeout=60_000)
    image = QImage(str(path))
    assert (image.width(), image.height()) == (900, 600)
    near_one = image.pixelColor(650, 300)
    assert near_one.red() > 2 * near_one.blue()


def test_export_needs_no_display_and_goes_on_past_a_bad_scene(tmp_path):
    good = examples("roots")[0].to_dict()
    write_lesson(Lesson("L", ({**good, "inputs": {"f": "x+"}}, {**good, "title": "good"})), path := tmp_path / "a.numx")
    bare = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run(
        [sys.executable, "-m", "numexplorer", "export", path, "--to", tmp_path, "--format", "pdf"],
        env=bare,
        capture_output=True,
    )
    assert done.returncode == 2 and b"Scene 1" in done.stderr
    assert b"/Subtype /Image" not in (tmp_path / "02-good.pdf").read_bytes()
    assert (tmp_path / "handout.pdf").read_bytes().count(b"/Type /Page\n") == 2
