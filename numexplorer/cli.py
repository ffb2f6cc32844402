"""The command line. Only the window and the export of figures import Qt."""

import argparse
import difflib
import gc
import io
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn

from numexplorer import __version__
from numexplorer.files.data import read_data
from numexplorer.files.lessons import Lesson, read_lesson
from numexplorer.files.saving import write_whole
from numexplorer.files.table_files import WRITERS, file_stem
from numexplorer.files.table_text import aligned, cells
from numexplorer.model.report import KEPT_AT_EACH_END, finish, kept_steps, report
from numexplorer.model.run import Run, completed
from numexplorer.model.scene import Scene
from numexplorer.model.topics import TOPICS, topic_named
from numexplorer.model.verdict import InputError, Verdict

EXIT_STATUS = {"ok": 0, "failed": 1, "invalid": 2}


class _Parser(argparse.ArgumentParser):
    """A usage error is an outcome like any other, so that --json always prints JSON."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See `{self.prog} --help`.")


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack xₙ
    try:
        command = {"solve": _solve, "run": _run, "export": _export, "self-test": _self_test}.get(
            arguments[0] if arguments else ""
        )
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
    from numexplorer.ui.start import open_window

    return open_window(options.file, options.present)


def _self_test(arguments: list[str]) -> int:
    argparse.ArgumentParser(
        prog="numexplorer self-test", description="Opens every page, and says what works on this machine."
    ).parse_args(arguments)
    from numexplorer.ui.start import open_window

    return open_window(self_test=True)


def _topics_help() -> str:
    lines = ["topics, with their methods and inputs:"]
    for topic in map(topic_named, TOPICS):
        lines += ["", f"  {topic.name}: {topic.summary}", f"    methods: {', '.join(topic.methods)}"]
        for field in topic.fields:
            default = f" (default {field.default})" if field.default else ""
            default += f" ({' | '.join(field.choices)})" if field.choices else ""
            methods = f" [{', '.join(field.methods)}]" if field.methods else ""
            lines.append(f"    {field.name + '=':<12}{field.help}{default}{methods}")
    return "\n".join([*lines, "", 'example: numexplorer solve roots newton "f=x^2 - 2" x0=1'])


def _solve(arguments: list[str]) -> int:
    parser = _Parser(
        prog="numexplorer solve",
        description="Runs one problem, and prints its table and verdict.",
        epilog=_topics_help() if {"-h", "--help"} & set(arguments) else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("topic")
    parser.add_argument("method")
    parser.add_argument("inputs", nargs="*", default=[], metavar="NAME=VALUE", help="NAME=@FILE reads a file")
    parser.add_argument(
        "--arithmetic",
        default="double",
        metavar="A",
        help="double, single, half, bfloat16, decimal:K, chop:K or exact",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    gc.set_threshold(100_000)  # a run may make a million steps, and none of them is garbage
    try:
        options = parser.parse_intermixed_args(arguments)
        inputs = _read_inputs(options.topic, options.inputs)
        verdict, run = finish(Scene(options.topic, options.method, inputs, options.arithmetic))
    except InputError as error:
        verdict, run = error.verdict(), None
    if "--json" in arguments:
        print(json.dumps(report(verdict, run), allow_nan=False))
    else:
        _print_run(verdict, run)
    return EXIT_STATUS[verdict.outcome]


def _run(arguments: list[str]) -> int:
    parser = _Parser(
        prog="numexplorer run", description="Runs each scene of a lesson. The exit status is the worst of them."
    )
    parser.add_argument("lesson", type=Path)
    parser.add_argument("--json", action="store_true", help="print a list, with one JSON object for each scene")
    as_json, reports, worst = "--json" in arguments, [], 0
    try:
        lesson = read_lesson(parser.parse_args(arguments).lesson)
    except InputError as error:
        print(json.dumps([report(error.verdict())])) if as_json else _print_run(error.verdict(), None)
        return EXIT_STATUS["invalid"]
    for k in range(len(lesson.entries)):
        verdict, run = _finish_scene(lesson, k)
        worst = max(worst, EXIT_STATUS[verdict.outcome])
        if as_json:
            reports.append(report(verdict, run))
        else:
            print("\n" * bool(k) + f"{k + 1}. {lesson.title_of(k)}", flush=True)
            _print_run(verdict, run)
    if as_json:
        print(json.dumps(reports, allow_nan=False))
    return worst


def _finish_scene(lesson: Lesson, k: int) -> tuple[Verdict, Run[Any] | None]:
    try:
        return finish(lesson.scene(k))
    except InputError as error:
        return error.verdict(), None


def _export(arguments: list[str]) -> int:
    parser = _Parser(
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
    if run is None:
        raise InputError(verdict.message)
    for name, sheet in run.sheets().items():
        yield name, completed(WRITERS[kind](sheet))


def _read_inputs(topic: str, pairs: list[str]) -> dict[str, str]:
    names = [field.name for field in topic_named(topic).fields]
    inputs = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"“{pair}” should be NAME=VALUE. Put a value with spaces in quotes.")
        if name not in names:
            close = difflib.get_close_matches(name, names, 1)
            hint = f"Did you mean {close[0]}?" if close else f"It takes {', '.join(names)}."
            raise InputError(f"The topic {topic} has no such input. {hint}", name)
        if name in inputs:
            raise InputError("This is given twice.", name)
        try:
            inputs[name] = completed(read_data(Path(value[1:]))) if value.startswith("@") else value
        except InputError as error:
            raise InputError(error.cause, name) from None
    return inputs


def _print_run(verdict: Verdict, run: Run[Any] | None) -> None:
    if run and run.steps:
        kept = kept_steps(len(run.steps))
        table = cells(run, kept)
        if len(kept) < len(run.steps):
            table.insert(KEPT_AT_EACH_END + 1, ["…"] * len(table[0]))
        print(aligned(table))
    for line in run.summary() if run else ():
        print(line)
    codes = ", ".join([*filter(None, [verdict.reason]), *verdict.warnings])
    line = f"{verdict.outcome}{f' ({codes})' if codes else ''}: {verdict.message}"
    print(line, file=sys.stderr if verdict.outcome == "invalid" else sys.stdout)
