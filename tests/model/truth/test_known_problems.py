from dataclasses import replace

import pytest
from known import Found, Known, faults, mp, problem_of, topics


@pytest.mark.parametrize("topic", topics())
def test_no_verdict_is_wrong(topic):
    assert [fault for seed in range(60) for fault in faults(problem_of(topic, seed))] == []


@pytest.mark.parametrize(
    ("inputs", "true", "said"),
    [
        ({"f": "x", "n": "2"}, "0.1", "a wrong answer with no warning"),
        ({"f": "x", "n": "2"}, "0.51", "a tick that was not earned"),
        ({"f": "x", "n": "2"}, "0.51", "too many correct digits"),
        ({"f": "x^2", "n": "2"}, "0.37", "a false error"),
        ({"f": "x^9", "n": "1"}, "0.5", "a false alarm"),
    ],
)
def test_each_fault_can_be_found(inputs, true, said):
    def parts(result):
        return [Found(result["value"], mp.mpf(true))]

    lie = Known("quadrature", "trapezoid", {"a": "0", "b": "1", **inputs}, "double", parts)
    assert any(fault.startswith(said) for fault in faults(lie))
    assert bool(faults(replace(lie, parts=None))) == (said != "a false alarm")
