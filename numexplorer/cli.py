"""The command line. Only opening the window imports Qt."""

import argparse
import difflib
import gc
import io
import json
import os
import sys
from pathlib import Path
from typing import Any, NoReturn

from numexplorer import __version__
from numexplorer.files.data import read_data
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
        return _solve(arguments[1:]) if arguments[:1] == ["solve"] else _open_window(arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _open_window(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="numexplorer",
        description="Opens the window.",
        epilog="`numexplorer solve --help` shows how to run a problem without it.",
    )
    parser.add_argument("--version", action="version", version=f"numexplorer {__version__}")
    parser.parse_args(arguments)
    from numexplorer.ui.start import open_window

    return open_window()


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
        table = cells(run, kept, rounded=True)
        if len(kept) < len(run.steps):
            table.insert(KEPT_AT_EACH_END + 1, ["…"] * len(table[0]))
        print(aligned(table))
    for line in run.summary() if run else ():
        print(line)
    codes = ", ".join([*filter(None, [verdict.reason]), *verdict.warnings])
    line = f"{verdict.outcome}{f' ({codes})' if codes else ''}: {verdict.message}"
    print(line, file=sys.stderr if verdict.outcome == "invalid" else sys.stdout)
