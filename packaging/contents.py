"""What goes into the bundle, what stays out, and the licences of what went in."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import distributions
from pathlib import Path

Entry = tuple[str, str, str]  # PyInstaller's: name in the bundle, source, kind

UNUSED_MODULES = [
    "scipy", "matplotlib", "PIL", "tkinter", "pytest", "_pytest", "hypothesis", "mypy", "setuptools", "pkg_resources",
    "pygments", "rich", "yaml", "ssl", "_ssl", "_hashlib", "sqlite3", "readline", "curses", "numpy.f2py",
    "pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtNetwork", "PySide6.QtDBus",
    "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool",
]  # fmt: skip
_UNUSED_FILES = re.compile(
    r"/translations/|/plugins/(egl|xcbgl|generic|tls|network|platforminputcontexts/.*virtualkeyboard|wayland-graphics)"
    r"|/platforms/.*(eglfs|linuxfb|minimal|vkkhr|vnc)|/platformthemes/.*gtk|/imageformats/(?!.*(svg|ico))|opengl32sw"
)
_COMMON_LICENCES = Path("/usr/share/common-licenses")


def own_modules(root: Path) -> list[str]:
    paths = (path.relative_to(root).with_suffix("") for path in (root / "numexplorer").rglob("*.py"))
    return [".".join(path.parts) for path in paths if not path.name.startswith("__")]


def _linked(path: str) -> dict[str, str]:
    listing = subprocess.run(["ldd", path], capture_output=True, text=True).stdout
    return dict(re.findall(r"(\S+) => (/\S+)", listing))


def desktop_libraries() -> list[str]:
    """PyInstaller leaves these to the system for the sake of OpenGL. The app draws without it, so it can carry them."""
    if sys.platform != "linux":
        return []
    plugin = Path(sysconfig.get_path("platlib"), "PySide6/Qt/plugins/platforms/libqxcb.so")
    return [path for name, path in _linked(str(plugin)).items() if name.startswith(("libGL", "libEGL", "libxcb.so"))]


def spare_fonts() -> list[str]:
    """For a Linux system that has none."""
    folder = Path("/usr/share/fonts/truetype/dejavu")
    return [str(folder / name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf") if (folder / name).exists()]


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    def wanted(entries: list[Entry]) -> list[Entry]:
        # A USB stick cannot hold links, and on Linux each library finds its neighbours without them.
        return [
            e
            for e in entries
            if not _UNUSED_FILES.search(e[0].replace("\\", "/")) and not (e[2] == "SYMLINK" and sys.platform == "linux")
        ]

    binaries, datas = wanted(binaries), wanted(datas)
    if sys.platform == "linux":  # drop the libraries that only the dropped plugins needed
        loaded = [e for e in binaries if e[2] == "EXTENSION" or re.search("/plugins/|libpython|llvmlite", e[0])]
        needed = {name for _, source, _ in loaded for name in _linked(source)}
        binaries = [e for e in binaries if e in loaded or Path(e[0]).name in needed]
    return binaries, datas


def notices(sources: list[str]) -> str:
    """The licence texts of the Python packages and the Debian packages that these files come from."""
    used, texts = set(map(Path, filter(None, sources))), {}
    for package in distributions():
        files = [Path(str(file.locate())) for file in package.files or ()]
        if package.name != "numexplorer" and used.intersection(files):
            found = [
                f
                for f in files
                if re.match("licen[cs]e|copying|notice|ofl", f.name, re.I) and f.suffix not in (".py", ".pyc")
            ]
            terms = " ".join(
                package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or []
            )
            texts[f"{package.name} {package.version}"] = "\n\n".join([terms[:200], *map(_read, found)])
    pythons = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    texts[f"Python {sys.version.split()[0]}"] = next((_read(path) for path in pythons if path.exists()), "PSF-2.0")
    if shutil.which("dpkg-query"):
        patterns = [
            f"*/{path.resolve().name}"
            for path in used
            if path.parts[1:2] in (("usr",), ("lib",)) and path.suffix != ".py"
        ]
        owners = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True).stdout
        for name in set(re.findall(r"^([a-z0-9.+-]+)[:,]", owners, re.M)):
            if (path := Path("/usr/share/doc", name, "copyright")).exists():
                texts[name] = _read(path)
    for name in ("LGPL-3", "GPL-3", "LGPL-2.1", "GPL-2", "Apache-2.0"):  # which those refer to
        if (_COMMON_LICENCES / name).exists():
            texts[name] = _read(_COMMON_LICENCES / name)
    return "\n".join(f"{'=' * 60}\n{name}\n{'=' * 60}\n{text.strip()}\n" for name, text in sorted(texts.items()))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
