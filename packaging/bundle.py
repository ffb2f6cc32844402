"""Build the self-contained app into dist/, try it, and pack it. `launch.py bundle` runs this."""

import os
import platform
import re
import shutil
import struct
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from numexplorer import __version__
from numexplorer.files.resources import icon_path

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "numexplorer"
NAME = f"numexplorer-{__version__}-{platform.system().lower().replace('darwin', 'macos')}-{platform.machine().lower()}"
MOST_MEGABYTES = 130


def icon_png(side: int) -> bytes:
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    from numexplorer.ui.export.figures import png_bytes

    image = QImage(side, side, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(icon_path("numexplorer")).render(painter)
    return png_bytes(image)


def write_extras() -> None:
    """The icons of Windows and macOS, each a PNG in a wrapper, and Windows's version record."""
    extras = BUILD / "extras"
    extras.mkdir(parents=True, exist_ok=True)
    small, large = icon_png(256), icon_png(512)
    (extras / "numexplorer.ico").write_bytes(
        struct.pack("<3H4B2H2I", 0, 1, 1, 0, 0, 0, 0, 1, 32, len(small), 22) + small
    )
    (extras / "numexplorer.icns").write_bytes(
        struct.pack(">4sI4sI", b"icns", len(large) + 16, b"ic09", len(large) + 8) + large
    )
    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    words = {"ProductName": "numexplorer", "FileDescription": "numexplorer", "ProductVersion": __version__}
    table = ", ".join(f"StringStruct({key!r}, {value!r})" for key, value in words.items())
    (extras / "version.txt").write_text(
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{table}])]), VarFileInfo([VarStruct('Translation', [1033, 1200])])])"
    )


def self_test(*command: str | Path) -> None:
    """Away from the checkout, so that nothing can be found there by accident."""
    screen = {"QT_QPA_PLATFORM": "offscreen"} if sys.platform == "linux" else {}
    with tempfile.TemporaryDirectory() as elsewhere:
        subprocess.run([*command, "self-test"], cwd=elsewhere, env=os.environ | screen, check=True, timeout=900)


def try_wheel() -> None:
    with tempfile.TemporaryDirectory() as folder:
        python = Path(folder, "venv", "Scripts" if os.name == "nt" else "bin", "python")
        subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT], check=True)
        subprocess.run([sys.executable, "-m", "venv", Path(folder, "venv")], check=True)
        wheel = next(Path(folder).glob("*.whl"))
        subprocess.run(
            [python, "-m", "pip", "install", "-q", "--no-compile", "-c", "constraints.txt", wheel],
            cwd=ROOT / "packaging",
            check=True,
        )
        self_test(python.with_name("numexplorer"))
        shutil.copy(wheel, DIST)


def _unowned(item: tarfile.TarInfo) -> tarfile.TarInfo:
    item.uid, item.gid, item.uname, item.gname = 0, 0, "", ""
    return item


def pack_archive() -> Path:
    if sys.platform == "win32":
        return Path(shutil.make_archive(str(DIST / NAME), "zip", DIST, FOLDER.name))
    if sys.platform == "darwin":  # ditto keeps the links and signatures of an .app
        subprocess.run(
            ["ditto", "-c", "-k", "--keepParent", DIST / "numexplorer.app", DIST / f"{NAME}.zip"], check=True
        )
        return DIST / f"{NAME}.zip"
    with tarfile.open(path := DIST / f"{NAME}.tar.xz", "w:xz", preset=2) as archive:
        archive.add(FOLDER, FOLDER.name, filter=_unowned)
    return path


def pack_deb() -> Path:
    tree = BUILD / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(FOLDER, tree / "opt/numexplorer")
    for source, target in {
        ROOT / "packaging/linux/numexplorer.desktop": "applications/numexplorer.desktop",
        ROOT / "packaging/linux/numexplorer.xml": "mime/packages/numexplorer.xml",
        Path(icon_path("numexplorer")): "icons/hicolor/scalable/apps/numexplorer.svg",
        FOLDER / "THIRD-PARTY.txt": "doc/numexplorer/copyright",
    }.items():
        (path := tree / "usr/share" / target).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, path)
    for folder in ("usr/bin", "DEBIAN"):
        (tree / folder).mkdir()
    (tree / "usr/bin/numexplorer").symlink_to("/opt/numexplorer/numexplorer")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    (tree / "DEBIAN/control").write_text(
        f"Package: numexplorer\nVersion: {__version__}\nArchitecture: {architecture}\nSection: math\n"
        f"Priority: optional\nMaintainer: numexplorer\nDepends: libc6 (>= {platform.libc_ver()[1]})\n"
        f"Installed-Size: {sum(f.lstat().st_size for f in tree.rglob('*')) // 1024}\n"
        "Description: A first course in numerical methods, to type into, drag and step through\n"
    )
    path = DIST / f"numexplorer_{__version__}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, path], check=True)
    return path


def main() -> int:
    os.umask(0o022)  # other users must be able to read what is packed
    write_extras()
    options = ["--noconfirm", "--log-level", "WARN", "--workpath", str(BUILD), "--distpath", str(DIST)]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, ROOT / "packaging/numexplorer.spec"], check=True)
    shutil.copy(BUILD / "extras/THIRD-PARTY.txt", FOLDER)
    programs = {
        "win32": FOLDER / "numexplorer-console.exe",
        "darwin": DIST / "numexplorer.app/Contents/MacOS/numexplorer",
    }
    self_test(programs.get(sys.platform, FOLDER / "numexplorer"))
    try_wheel()
    packed = [pack_archive(), *([pack_deb()] if sys.platform == "linux" and shutil.which("dpkg-deb") else [])]
    for path in packed:
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB (the limit is {MOST_MEGABYTES})")
    return int(any(path.stat().st_size > MOST_MEGABYTES * 1e6 for path in packed))


if __name__ == "__main__":
    sys.exit(main())
