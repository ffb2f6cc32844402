"""How every command reports what came of it."""

import argparse
import sys
from typing import NoReturn

from numexplorer.files.table_text import aligned, cells
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.verdict import InputError, Verdict
from numexplorer.model.report import KEPT_AT_EACH_END, kept_steps

EXIT_STATUS = {"ok": 0, "failed": 1, "invalid": 2}


class Parser(argparse.ArgumentParser):
    """A usage error is an outcome like any other, so that --json always prints JSON."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See `{self.prog} --help`.")


def print_run(verdict: Verdict, run: AnyRun | None) -> None:
    if run and run.steps:
        kept = kept_steps(len(run.steps))
        table = cells(run, kept)
        if len(kept) < len(run.steps):
            table.insert(KEPT_AT_EACH_END + 1, ["…"] * len(table[0]))
        print(aligned(table))
    for line in run.summary() if run and run.is_read else ():
        print(line)
    codes = ", ".join([*filter(None, [verdict.reason]), *verdict.warnings])
    line = f"{verdict.outcome}{f' ({codes})' if codes else ''}: {verdict.message}"
    print(line, file=sys.stderr if verdict.outcome == "invalid" else sys.stdout)
