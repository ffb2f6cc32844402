#!/usr/bin/env python3
"""Set numexplorer up in .venv and start it. Needs only the standard library.

python3 packaging/launch.py [ARGUMENTS]   open the app, or pass it the arguments
python3 packaging/launch.py test          run ruff, mypy, import-linter and the tests
python3 packaging/launch.py bench         run the benchmarks
python3 packaging/launch.py bundle        build the self-contained app into dist/, and try it
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
PINS = ROOT / "packaging" / "constraints.txt"

# What Qt's wheels link to and do not carry, with the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def missing_packages(libraries: dict[str, str]) -> list[str]:
    missing = []
    for library, package in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def install_packages(packages: list[str]) -> bool:
    """Install Debian packages as root; anyone else is told the command."""
    install = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    if os.geteuid() == 0:
        say(f"Installing system packages: {' '.join(packages)}")
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], env=quiet, stdout=sys.stderr)
        if subprocess.call(install, env=quiet, stdout=sys.stderr) == 0:
            return True
    say("Some system packages are missing. Install them with:\n")
    say(f"    sudo apt-get update && sudo {' '.join(install)}\n")
    return False


def prepare_system(with_qt: bool, to_bundle: bool = False) -> None:
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return
    needed = missing_packages(QT_LIBRARIES) if with_qt else []
    if with_qt and not any(Path("/usr/share/fonts").rglob("DejaVuSans.ttf" if to_bundle else "*.[ot]t[fc]")):
        needed.append("fonts-dejavu-core")
    if to_bundle:
        needed += (
            missing_packages(
                {"libpython{}.{}.so.1.0".format(*sys.version_info): "libpython{}.{}".format(*sys.version_info)}
            )
            if sys.base_prefix == "/usr"
            else []
        )
        needed += [] if shutil.which("objdump") else ["binutils"]
    # Debian ships the part of venv that installs pip as a package of its own.
    no_venv = not PYTHON.exists() and importlib.util.find_spec("ensurepip") is None
    if no_venv:
        needed.append("python{}.{}-venv".format(*sys.version_info))
    # Wayland can do without the X11 libraries, so only a missing venv is the end.
    if needed and not install_packages(needed) and no_venv:
        sys.exit(1)


def prepare_venv(with_tools: bool) -> None:
    """Install only when the pins have changed, so that later starts need no network."""
    recipe = PINS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    wanted = hashlib.sha256(recipe).hexdigest()
    stamp = VENV / ("tools.stamp" if with_tools else "app.stamp")
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    say("Installing numexplorer into .venv. This needs the network once, and a minute or two.")
    has_pip = PYTHON.exists() and any(PROGRAMS.glob("pip*"))
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(f"Could not make {VENV}.")
    target = ".[test]" if with_tools else "."
    pip = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-c", "packaging/constraints.txt", "-e", target], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The install failed; pip says why above. Check the network and start again.")
    stamp.write_text(wanted)
    (VENV / "app.stamp").write_text(wanted)


def run_checks(pytest_arguments: list[str]) -> int:
    checks = [
        [str(PYTHON), "-m", "ruff", "check", "."],
        [str(PYTHON), "-m", "ruff", "format", "--check", "."],
        [str(PYTHON), "-m", "mypy"],
        [str(PROGRAMS / "lint-imports")],
        [str(PYTHON), "-m", "pytest", "-q", *pytest_arguments],
    ]
    failed = [check for check in checks if subprocess.call(check, cwd=ROOT)]
    for check in failed:
        say(f"Failed: {' '.join(check)}")
    return 1 if failed else 0


def run_benchmarks() -> int:
    scripts = sorted((ROOT / "tests" / "benchmarks").glob("bench_*.py"))
    return max(subprocess.call([str(PYTHON), str(script)], cwd=ROOT) for script in scripts)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is where an old Python is turned away)
        sys.exit("numexplorer needs Python 3.11 or later; this is {}.{}.".format(*sys.version_info))
    command = arguments[0] if arguments else ""
    prepare_system(with_qt=command not in ("solve", "run", "-h", "--help", "--version"), to_bundle=command == "bundle")
    prepare_venv(with_tools=command in ("test", "bench", "bundle"))
    if command == "test":
        return run_checks(arguments[1:])
    if command == "bench":
        return run_benchmarks()
    if command == "bundle":
        return subprocess.call([str(PYTHON), str(ROOT / "packaging" / "bundle.py")])
    app = [str(PYTHON), "-m", "numexplorer", *arguments]
    if os.name != "nt":
        os.execv(app[0], app)
    return subprocess.call(app)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
