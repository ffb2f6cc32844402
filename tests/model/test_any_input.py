"""Whatever comes in, what goes out is a result or a message."""

import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numexplorer.files.data import read_data
from numexplorer.files.lessons import read_lesson, write_lesson
from numexplorer.files.resources import examples
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import completed
from numexplorer.model.report import report
from numexplorer.model.topics import TOPICS, start, topic_named

EXTREMES = [
    "0",
    "-0",
    "1",
    "-1",
    "1e308",
    "-1.7e308",
    "5e-324",
    "1e-200",
    "1e155",
    "1e400",
    "1+1e-16",
    "65504",
    "1/3",
    "1e16",
]
ARITHMETICS = ["double", "double", "single", "half", "bfloat16", "decimal:1", "chop:3", "exact"]
PIECES = [*"xyze0129.,;:+-*/^()[]|'\"=#% \t\n", "sin", "1e9", "nan", "√", "²", "hilb(", "\r", "\x00"]
TEXT = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=6,
)


def answers(scene):
    try:
        run = start(scene)
    except InputError as error:
        assert error.field and len(error.cause) > 8
        return
    if not run.advance(0.25, goal="pictures"):
        run.stop()
    out = report(run.verdict, None if run.error else run)
    assert len(json.loads(json.dumps(out, allow_nan=False))["message"]) > 4
    assert (out["outcome"] == "failed") == bool(out["reason"])


@given(TEXT)
def test_any_formula(text):
    answers(Scene("roots", "newton", {"f": text, "x0": "1"}))


@given(TEXT, TEXT)
def test_any_matrix(a, b):
    answers(Scene("linear", "partial", {"A": a, "b": b}))


@given(TEXT, st.sampled_from([("fit", "qr"), ("interpolate", "spline"), ("quadrature", "trapezoid")]))
def test_any_table(text, page):
    answers(Scene(*page, {"data": text}))


@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"{"]), st.binary(max_size=60))
def test_any_file(tmp_path, opening, rest):
    (path := tmp_path / "any").write_bytes(opening + rest)
    for read in (read_lesson, lambda path: completed(read_data(path))):
        try:
            assert read(path) is not None
        except InputError as error:
            assert len(error.cause) > 8


@given(st.sampled_from(["topic", "method", "inputs", "arithmetic", "step", "view", "title", "other"]), JSON)
def test_any_scene_in_a_lesson_is_kept(tmp_path, key, value):
    data = {"format": 1, "title": "", "scenes": [{**examples("roots")[0].to_dict(), key: value}]}
    (path := tmp_path / "a.numx").write_text(json.dumps(data))
    write_lesson(lesson := read_lesson(path), path)
    assert json.dumps(read_lesson(path).to_dict()) == json.dumps(data)
    try:
        scene = lesson.scene(0)
    except InputError:
        return
    answers(scene)


@pytest.mark.parametrize("name", TOPICS)
@settings(max_examples=30)
@given(st.randoms(use_true_random=False))
def test_extreme_numbers(name, random):
    answers(extreme_scene(name, random))


def extreme_scene(name, random):
    """An example, with some of the numbers in it replaced."""
    topic, scene = topic_named(name), random.choice(examples(name))
    inputs = {field.name: scene.inputs.get(field.name, field.default) for field in topic.fields}
    for key in random.choices(
        [key for key, text in inputs.items() if any(map(str.isdigit, text))] or list(inputs), k=random.randint(1, 3)
    ):
        if numbers := list(re.finditer(r"[\d.]+(e-?\d+)?", inputs[key])):
            old = random.choice(numbers)
            inputs[key] = inputs[key][: old.start()] + random.choice(EXTREMES) + inputs[key][old.end() :]
    arithmetic = random.choice(ARITHMETICS) if topic.has_arithmetic else "double"
    return replace(scene, inputs=inputs, arithmetic=arithmetic, method=random.choice([scene.method, *topic.methods]))


@pytest.mark.parametrize(
    ("topic", "inputs", "limit"),
    [
        ("roots", {"f": "x+" * 5000 + "1"}, "10,000"),
        ("roots", {"f": "(" * 101 + "x" + ")" * 101}, "100"),
        ("roots", {"max_steps": "1000001"}, "1,000,000"),
        ("fit", {"data": "1 2\n" * 2_000_001}, "2,000,000"),
        ("linear", {"A": "rand(2001)"}, "2,000"),
        ("linear", {"A": "1.0001^9000", "b": ""}, "4,000"),
        ("quadrature", {"n": "1000001"}, "1,000,000"),
        ("ivp", {"h": "1e-9"}, "1,000,000"),
        ("basins", {"size": "8193x10"}, "8,192"),
    ],
)
def test_each_limit_is_named(solve, topic, inputs, limit):
    scene = examples(topic)[0]
    out = solve(topic, scene.method, scene.arithmetic, **{**scene.inputs, **inputs})
    assert out["outcome"] != "ok" and limit in out["message"]


def test_a_file_past_its_limit_is_not_read(tmp_path):
    with (path := tmp_path / "a.numx").open("wb") as file:
        file.truncate(105_000_000)
    with pytest.raises(InputError, match="100 MB"):
        read_lesson(path)


@pytest.mark.parametrize(
    ("topic", "method"), [("fit", "normal"), ("interpolate", "newton"), ("quadrature", "trapezoid")]
)
def test_a_limit_passed_while_reading_keeps_the_results_keys(solve, topic, method):
    good, bad = (solve(topic, method, "exact", data=f"1 {y}\n2 3\n4 5") for y in ("1", "1e-5000"))
    assert (bad["reason"], set(bad["result"])) == ("digit-limit", set(good["result"]))
