"""The topic `cost`: operations counted, and seconds measured, as n grows."""

import math
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from statistics import linear_regression

import numpy as np

from numexplorer.model.chapters.systems.linear.methods import Factors, back_substitute, eliminate, partial_pivoting
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.tables.matrix import MAX_SIDE


@dataclass(frozen=True)
class Problem:
    sizes: list[int]


def read(inputs: Inputs) -> Problem:
    with blaming("sizes"):
        texts = [text for item in items(inputs.text("sizes").strip("[] ")) for text in item.replace(",", " ").split()]
        if not 1 <= len(texts) <= 100:
            raise InputError("This takes from 1 to the limit of 100 sizes.")
        return Problem(sorted({inputs.whole(text, 2, MAX_SIDE) for text in texts}))


@dataclass(frozen=True)
class Algorithm:
    title: str
    formula: Callable[[int], int]
    latex: str
    power: int
    whose: str = "this app's own"  # routine is timed


ALGORITHMS = {
    "product": Algorithm("Product", lambda n: n * n * (2 * n - 1), "n^2(2n-1)", 3, whose="NumPy's BLAS"),
    "elimination": Algorithm("LU", lambda n: (n - 1) * n * (2 * n - 1) // 6, r"\frac{(n-1)\,n\,(2n-1)}{6}", 3),
    "back_substitution": Algorithm("Substitution", lambda n: n * (n + 1) // 2, r"\frac{n(n+1)}{2}", 2),
}
_WORTH_TIMING = 0.03  # seconds; anything quicker is repeated, and the best is kept


@dataclass(frozen=True)
class Step:
    n: int
    costs: dict[str, float]


def count_operations(a: Doubles) -> Work[dict[str, float]]:
    factors = Factors(a)
    yield from quietly(eliminate(factors, partial_pivoting))
    yield from quietly(back_substitute(factors, a[:, :1].copy()))
    counts = factors.operations | {"product": 0}
    for row in a:  # counting each multiplication and each addition
        counts["product"] += (row @ a).size * (2 * row.size - 1)
        yield
    return {name: counts[name] for name in ALGORITHMS}


def _stopwatch(work: Iterator[object]) -> Work[float]:
    """The time spent in the work itself, without its pauses."""
    seconds, began = 0.0, time.perf_counter()
    for _ in work:
        if (now := time.perf_counter()) - began > 0.002:
            seconds += now - began
            yield
            began = time.perf_counter()
    return seconds + time.perf_counter() - began


def _time_product(a: Doubles) -> float:
    began = time.perf_counter()
    a @ a
    return time.perf_counter() - began


def _best(measure: Callable[[], Work[float]]) -> Work[float]:
    times: list[float] = []
    while len(times) < 20 and sum(times) < _WORTH_TIMING * (10 if len(times) < 3 else 1):
        times.append((yield from measure()))
        yield
    return min(times)


def time_them(a: Doubles) -> Work[dict[str, float]]:
    factors = yield from in_thread(Factors, a)

    def factorise() -> Work[float]:
        factors.matrix[:] = a
        return _stopwatch(eliminate(factors, partial_pivoting))

    return {
        "product": (yield from _best(lambda: in_thread(_time_product, a))),
        "elimination": (yield from _best(factorise)),
        "back_substitution": (yield from _best(lambda: _stopwatch(back_substitute(factors, a[:, :1].copy())))),
    }


@dataclass(frozen=True)
class Method:
    title: str
    costs: Callable[[Doubles], Work[dict[str, float]]]
    is_timed: bool


METHODS = {
    "count": Method("Count operations", count_operations, is_timed=False),
    "time": Method("Time them", time_them, is_timed=True),
}


def exponents(steps: Sequence[Step]) -> dict[str, float]:
    """The slope on log-log axes through the three largest sizes."""
    last = steps[-3:]
    ns = [math.log(step.n) for step in last]
    logs = {name: [math.log(step.costs[name]) for step in last] for name in ALGORITHMS if len(last) > 1}
    return {name: linear_regression(ns, costs).slope for name, costs in logs.items()}


def judge(method: Method, steps: Sequence[Step]) -> Verdict:
    grow = ", ".join(f"{ALGORITHMS[name].title} {power:.2f}" for name, power in exponents(steps).items())
    fitted = f"Fitted exponents: {grow}." if grow else "Give two sizes or more to fit exponents."
    if method.is_timed:
        caveat = "At these sizes fixed overheads and the cache still matter"
        return Verdict("ok", f"{fitted} {caveat}, so times need not yet grow as the counts do.")
    if all(cost == ALGORITHMS[name].formula(step.n) for step in steps for name, cost in step.costs.items()):
        return Verdict("ok", f"Every count equals its formula. {fitted}", is_right=True)
    return Verdict("ok", f"The counts differ from the formulas. {fitted}", warnings=("inaccurate",))


TOPIC = Topic(
    "cost",
    "operations or seconds for a matrix product, LU and back substitution",
    {name: method.title for name, method in METHODS.items()},
    (Field("sizes", "Sizes n", "the sizes of the matrices", "list", default="4; 8; 16; 32; 64; 128; 256"),),
    has_arithmetic=False,
)


class CostRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[inputs.scene.method]

    def generate(self) -> Generator[Step | None, None, Verdict]:
        sizes = self.problem.sizes
        for n in sizes:
            self.report(sum(size**3 for size in sizes if size < n) / sum(size**3 for size in sizes))
            a = np.empty((n, n))
            yield from in_thread(lambda out: np.random.default_rng(len(out)).random(out=out), a)
            yield Step(n, (yield from self.method.costs(a)))
        return judge(self.method, self.steps)

    def columns(self) -> list[Column]:
        digits = 3 if self.method.is_timed else None
        return [Column("n", "n"), *(Column(name, each.title, digits) for name, each in ALGORITHMS.items())]

    def row(self, k: int) -> Row:
        return {"n": self.steps[k].n, **self.steps[k].costs}

    def result(self) -> Result:
        key = "seconds" if self.method.is_timed else "counts"
        costs = {name: [step.costs[name] for step in self.steps] for name in ALGORITHMS}
        return {"sizes": [step.n for step in self.steps], key: costs, "exponents": exponents(self.steps)}


RUN = CostRun
