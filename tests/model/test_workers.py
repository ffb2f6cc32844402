import threading

from numexplorer.model import workers
from numexplorer.model.cycles import Visits
from numexplorer.model.workers import give_way, right_of_way


def test_a_thread_waits_until_the_outermost_frame_is_made(monkeypatch):
    gate, waiting, order = workers._way_clear, threading.Event(), []
    monkeypatch.setattr(gate, "wait", lambda _: (waiting.set(), threading.Event.wait(gate, 60))[1])
    thread = threading.Thread(target=lambda: (give_way(), order.append("thread")))
    with right_of_way():
        with right_of_way():
            give_way()  # the main thread never waits for itself
        thread.start()
        assert waiting.wait(60)
        order.append("frame")
    thread.join()
    assert order == ["frame", "thread"]


def test_a_frame_that_waits_for_a_thread_is_no_deadlock():
    thread = threading.Thread(target=lambda: [give_way() for _ in range(10_000)], daemon=True)
    with right_of_way():
        thread.start()
        thread.join(60)
    assert not thread.is_alive()


def test_visits_notice_each_repeat_and_nothing_else():
    visits, states = Visits(), [(k / 7, -k) for k in range(2000)]
    assert not any(map(visits.is_repeat, states))
    assert all(map(visits.is_repeat, states))


def test_a_cycle_late_in_a_long_run_is_noticed():
    for lead, period in [(12_345, 1), (20_001, 7), (15_000, 300)]:
        visits, states = Visits(), (k if k < lead else lead + (k - lead) % period for k in range(30_000))
        found = next(k for k, state in enumerate(states) if visits.is_repeat(state))
        assert lead + period <= found <= lead + period + 100
