import threading

from numexplorer.model.core import workers
from numexplorer.model.core.workers import give_way, right_of_way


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
