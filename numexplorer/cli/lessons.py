"""`numexplorer run` and `numexplorer export`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from numexplorer.cli.outcomes import EXIT_STATUS, Parser, print_run
from numexplorer.files.lessons import Lesson, read_lesson
from numexplorer.files.saving import write_whole
from numexplorer.files.table_files import WRITERS, file_stem
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.verdict import InputError, Verdict
from numexplorer.model.core.work import completed
from numexplorer.model.report import finish, report


def run_lesson(arguments: list[str]) -> int:
    parser = Parser(
        prog="numexplorer run", description="Runs each scene of a lesson. The exit status is the worst of them."
    )
    parser.add_argument("lesson", type=Path)
    parser.add_argument("--json", action="store_true", help="print a list, with one JSON object for each scene")
    as_json, reports, worst = "--json" in arguments, [], 0
    try:
        lesson = read_lesson(parser.parse_args(arguments).lesson)
    except InputError as error:
        print(json.dumps([report(error.verdict())])) if as_json else print_run(error.verdict(), None)
        return EXIT_STATUS["invalid"]
    for k in range(len(lesson.entries)):
        verdict, run = _finish_scene(lesson, k)
        worst = max(worst, EXIT_STATUS[verdict.outcome])
        if as_json:
            reports.append(report(verdict, run))
        else:
            print("\n" * bool(k) + f"{k + 1}. {lesson.title_of(k)}", flush=True)
            print_run(verdict, run)
    if as_json:
        print(json.dumps(reports, allow_nan=False))
    return worst


def _finish_scene(lesson: Lesson, k: int) -> tuple[Verdict, AnyRun | None]:
    try:
        return finish(lesson.scene(k))
    except InputError as error:
        return error.verdict(), None


def export_lesson(arguments: list[str]) -> int:
    parser = Parser(
        prog="numexplorer export", description="Writes each scene's figures or tables. With pdf, a handout too."
    )
    parser.add_argument("lesson", type=Path)
    parser.add_argument("--to", type=Path, required=True, metavar="DIR")
    parser.add_argument("--format", required=True, choices=("png", "svg", "pdf", *WRITERS))
    parser.add_argument("--size", metavar="WxH", help="with png, write basins as a bare picture of so many pixels")
    status = 0

    def write(name: str, data: bytes) -> None:
        write_whole(path := options.to / f"{name}.{options.format}", data)
        print(path, flush=True)

    def complain(message: str) -> int:
        print(f"invalid: {message}", file=sys.stderr)
        return EXIT_STATUS["invalid"]

    try:
        options = parser.parse_args(arguments)
        lesson = read_lesson(options.lesson)
        options.to.mkdir(parents=True, exist_ok=True)
        for k in range(len(lesson.entries)):
            try:
                files = list(_scene_files(lesson, k, options.format, options.size))
            except InputError as error:
                files, status = [], complain(f"Scene {k + 1}: {error.verdict().message}")
            for name, data in files:
                write(file_stem(f"{k + 1:02}", lesson.title_of(k), name), data)
        if options.format == "pdf":
            from numexplorer.ui.export.headless import handout_file

            write("handout", handout_file(lesson))
    except InputError as error:
        return complain(error.verdict().message)
    except BrokenPipeError:
        raise
    except OSError as error:
        return complain(f"The folder “{error.filename}” cannot be made: {error.strerror}.")
    return status


def _scene_files(lesson: Lesson, k: int, kind: str, size: str | None) -> Iterator[tuple[str, bytes]]:
    if kind not in WRITERS:
        from numexplorer.ui.export.headless import figure_files

        yield from figure_files(lesson.scene(k), kind, size)
        return
    verdict, run = _finish_scene(lesson, k)
    if run is None or not run.is_read:
        raise InputError(verdict.message)
    for name, sheet in run.sheets().items():
        yield name, completed(WRITERS[kind](sheet))
