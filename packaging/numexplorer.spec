# One recipe for Linux, Windows and macOS. bundle.py prepares build/extras and runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

sys.path.insert(0, SPECPATH)
import contents

from numexplorer import __version__

root = Path(SPECPATH).parent
extras = root / "build" / "extras"

analysis = Analysis(
    [str(root / "numexplorer" / "__main__.py")],
    pathex=[str(root)],
    hiddenimports=contents.own_modules(root),  # topics and pages are loaded by name
    excludes=contents.UNUSED_MODULES,
    binaries=[(path, ".") for path in contents.desktop_libraries()],
    datas=[
        (str(root / "resources"), "numexplorer/resources"),
        (str(root / "docs" / "*.md"), "numexplorer/resources/manual"),
        *((path, "numexplorer/resources/fonts") for path in contents.spare_fonts()),
        *(item for package in ("ziamath", "ziafont", "latex2mathml") for item in collect_data_files(package)),
    ],
)
binaries, datas = contents.trimmed(analysis.binaries, analysis.datas)
notices = extras / "THIRD-PARTY.txt"
notices.write_text(contents.notices([source for _, source, _ in (*analysis.pure, *binaries, *datas)]), encoding="utf-8")
datas.append(("numexplorer/resources/licences/THIRD-PARTY.txt", str(notices), "DATA"))

code = PYZ(analysis.pure)
options = {"exclude_binaries": True, "upx": False}
if sys.platform == "win32":
    options |= {"icon": str(extras / "numexplorer.ico"), "version": str(extras / "version.txt")}
programs = [EXE(code, analysis.scripts, name="numexplorer", console=sys.platform == "linux", **options)]
if sys.platform == "win32":  # a windowed program cannot print
    programs.append(EXE(code, analysis.scripts, name="numexplorer-console", console=True, **options))
folder = COLLECT(*programs, binaries, datas, name="numexplorer", upx=False)

if sys.platform == "darwin":
    lesson = {"CFBundleTypeName": "numexplorer lesson", "CFBundleTypeExtensions": ["numx"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="numexplorer.app",
        icon=str(extras / "numexplorer.icns"),
        bundle_identifier="app.numexplorer",
        version=__version__,
        info_plist={"NSHighResolutionCapable": True, "CFBundleDocumentTypes": [lesson]},
    )
