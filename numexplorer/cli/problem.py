"""`numexplorer solve`."""

import argparse
import difflib
import gc
import json
from pathlib import Path

from numexplorer.cli.outcomes import EXIT_STATUS, Parser, print_run
from numexplorer.files.data import read_data
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import completed
from numexplorer.model.report import finish, report
from numexplorer.model.topics import TOPICS, topic_named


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


def solve(arguments: list[str]) -> int:
    parser = Parser(
        prog="numexplorer solve",
        description="Runs one problem, and prints its table and verdict.",
        epilog=_topics_help() if {"-h", "--help"} & set(arguments) else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("topic")
    parser.add_argument("method")
    parser.add_argument("inputs", nargs="*", default=[], metavar="NAME=VALUE", help="NAME=@FILE reads a file")
    arithmetics = "double, single, half, bfloat16, decimal:K, chop:K or exact"
    parser.add_argument("--arithmetic", default="double", metavar="A", help=arithmetics)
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
        print_run(verdict, run)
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
