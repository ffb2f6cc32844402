import json
import os
import subprocess
import sys

import pytest

from numexplorer.cli import main
from numexplorer.model.topics import TOPICS, topic_named

NEWTON = ["solve", "roots", "newton"]


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ([*NEWTON, "f=x^2-2", "--arithmetic", "single", "x0=1"], 0, "Converged"),
        ([*NEWTON, "f=log x", "x0=3"], 1, "domain"),
        ([*NEWTON, "f=@absent.txt", "x0=1"], 2, "absent.txt"),
        ([*NEWTON, "f=x", "xo=1"], 2, "xo"),
        ([*NEWTON, "f=x", "1"], 2, "NAME=VALUE"),
        ([*NEWTON, "f=x", "x0=1", "--arithmetic", "quad"], 2, "quad"),
        (["solve", "roots", "halley"], 2, "newton"),
        (["solve", "rots", "newton"], 2, "roots"),
        (["solve"], 2, "--help"),
    ],
)
def test_every_outcome_is_one_strict_json_object(capsys, arguments, status, said):
    assert main([*arguments, "--json"]) == status
    out = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert list(out) == ["outcome", "reason", "message", "warnings", "steps", "evaluations", "result", "correct_digits"]
    assert said in out["message"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_an_input_from_a_file(capsys, tmp_path, encoding):
    (tmp_path / "f.txt").write_bytes("x² - 2\r\n".encode(encoding))
    assert main([*NEWTON, f"f=@{tmp_path / 'f.txt'}", "x0=1", "--arithmetic", "exact"]) == 0
    assert "17/12" in capsys.readouterr().out


def test_help_lists_everything(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    text = capsys.readouterr().out
    for topic in map(topic_named, TOPICS):
        assert all(name in text for name in [topic.name, *topic.methods, *(f.name + "=" for f in topic.fields)])


def test_solve_imports_no_qt():
    command = [sys.executable, "-X", "importtime", "-m", "numexplorer", *NEWTON, "f=x", "x0=1"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "numexplorer.model" in imports
    assert "PySide6" not in imports


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
@pytest.mark.parametrize("setting", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_it_points_to_solve(setting):
    env = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run([sys.executable, "-m", "numexplorer"], env=env | setting, capture_output=True, text=True)
    assert done.returncode == 1
    assert "numexplorer solve" in done.stderr
