import importlib.util
import os
from pathlib import Path

import pytest


@pytest.fixture
def launch(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location("launch", Path(__file__).parents[2] / "packaging" / "launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.commands = []
    monkeypatch.setattr(module.subprocess, "call", lambda command, **_: module.commands.append(command) or 0)
    module.VENV = module.PROGRAMS = tmp_path
    module.PYTHON = tmp_path / "python"
    return module


@pytest.mark.skipif(os.name == "nt", reason="Debian only")
def test_an_ordinary_user_is_told_the_command(launch, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    assert not launch.install_packages(launch.missing_packages({"libnot-there.so.9": "libnot-there9"}))
    assert "sudo apt-get install -y --no-install-recommends libnot-there9" in capsys.readouterr().err
    assert launch.commands == []


def test_only_the_first_start_and_new_pins_install(launch, tmp_path):
    launch.PYTHON.touch()
    (tmp_path / "pip").touch()
    launch.prepare_venv(with_tools=True)
    launch.prepare_venv(with_tools=False)
    assert len(launch.commands) == 1
    launch.PINS = tmp_path / "pins"
    launch.PINS.write_text("numpy==9")
    launch.prepare_venv(with_tools=False)
    assert len(launch.commands) == 2
