import csv
import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from numexplorer.cli import main
from numexplorer.files.lessons import Lesson, read_lesson, write_lesson
from numexplorer.model.core.verdict import InputError
from numexplorer.model.report import finish
from numexplorer.model.topics import TOPICS, topic_named

NEWTON = {"topic": "roots", "method": "newton", "inputs": {"f": "x^2-2", "x0": "1"}}


def saved(folder, *scenes):
    write_lesson(Lesson("L", scenes), path := folder / "lesson.numx")
    return str(path)


@pytest.mark.parametrize("topic", TOPICS)
def test_format_1_opens_whole(topic):
    lesson = read_lesson(Path(__file__).parent / "format-1" / f"{topic}.numx")
    for k, entry in enumerate(lesson.entries):
        scene = lesson.scene(k)
        assert scene.to_dict() == entry
        assert set(scene.inputs) <= {field.name for field in topic_named(topic).fields}
        assert finish(scene)[0].outcome == "ok"


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b'{"format": 2, "scenes": []}', "newer"),
        (b'{"format": 1, "scenes": [', "line 1"),
        (b"[" * 100_000, "damaged"),
        (b"[1]", "lacks"),
        (b"", "a.numx"),
        ('{"format": 1, "title": "é", "scenes": []}'.encode("cp1252"), "UTF-8"),
    ],
    ids=["newer", "cut", "deep", "list", "empty", "code page"],
)
def test_what_cannot_be_opened_says_why(tmp_path, content, said):
    (path := tmp_path / "a.numx").write_bytes(content)
    with pytest.raises(InputError, match=said):
        read_lesson(path)


@pytest.mark.parametrize(("code", "said"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "read-only")])
def test_a_failed_save_leaves_the_old_file_and_no_other(tmp_path, monkeypatch, code, said):
    path = Path(saved(tmp_path, NEWTON))

    def refuse(_):
        raise OSError(code, "")

    monkeypatch.setattr(os, "fsync", refuse)
    with pytest.raises(InputError, match=said):
        write_lesson(Lesson("new"), path)
    assert read_lesson(path).entries == (NEWTON,)
    assert list(tmp_path.iterdir()) == [path]


def test_run_reports_every_scene_without_qt(tmp_path):
    path = saved(tmp_path, NEWTON, {"topic": "fourier", "method": "fft", "inputs": {}}, 7)
    code = "import sys, numexplorer.cli as c; sys.exit(c.main(sys.argv[1:]) + 9 * ('PySide6' in sys.modules))"
    done = subprocess.run([sys.executable, "-c", code, "run", path, "--json"], capture_output=True)
    assert [each["outcome"] for each in json.loads(done.stdout)] == ["ok", "invalid", "invalid"]
    assert done.returncode == 2


def test_tables_keep_every_digit_and_headers_stay_text(tmp_path):
    fit = {
        "topic": "fit",
        "method": "qr",
        "title": "f",
        "inputs": {"data": "=A1,50%_x\n0,0.1\n1,-3\n3,4", "degree": "1"},
    }
    path = saved(tmp_path, fit, {**NEWTON, "title": "../n"})
    for kind in ("csv", "tex"):
        assert main(["export", path, "--to", str(tmp_path / "out"), "--format", kind]) == 0
    points, steps = (
        list(csv.reader((tmp_path / "out" / name).read_text("utf-8-sig").splitlines()))
        for name in ("01-f-points.csv", "02-n-steps.csv")
    )
    assert points[0][:2] == ["'=A1", "50%_x"]
    assert points[2][1] == "-3"
    assert float(steps[3][1]) == 1.5 - 0.25 / 3
    assert r"=A1 & 50\%\_x" in (tmp_path / "out" / "01-f-points.tex").read_text()
