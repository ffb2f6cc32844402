"""The command line. Only the window and the export of figures import Qt."""

import argparse
import io
import os
import sys
from pathlib import Path

from numexplorer import __version__
from numexplorer.cli.lessons import export_lesson, run_lesson
from numexplorer.cli.problem import solve


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack xₙ
    commands = {"solve": solve, "run": run_lesson, "export": export_lesson, "self-test": _self_test}
    command = commands.get(arguments[0]) if arguments else None
    try:
        return command(arguments[1:]) if command else _open_window(arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _open_window(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="numexplorer",
        description="Opens the window.",
        epilog="Without a window: `numexplorer solve`, `numexplorer run` and `numexplorer export`, each with --help.",
    )
    parser.add_argument("--version", action="version", version=f"numexplorer {__version__}")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a lesson or a data file")
    parser.add_argument("--present", action="store_true", help="start presenting, full screen")
    options = parser.parse_args(arguments)
    from numexplorer.ui.shell.start import open_window

    return open_window(options.file, options.present)


def _self_test(arguments: list[str]) -> int:
    argparse.ArgumentParser(
        prog="numexplorer self-test", description="Opens every page, and says what works on this machine."
    ).parse_args(arguments)
    from numexplorer.ui.shell.start import open_window

    return open_window(self_test=True)
