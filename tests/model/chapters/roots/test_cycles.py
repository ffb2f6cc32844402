from numexplorer.model.chapters.roots.cycles import Visits


def test_visits_notice_each_repeat_and_nothing_else():
    visits, states = Visits(), [(k / 7, -k) for k in range(2000)]
    assert not any(map(visits.is_repeat, states))
    assert all(map(visits.is_repeat, states))


def test_a_cycle_late_in_a_long_run_is_noticed():
    for lead, period in [(12_345, 1), (20_001, 7), (15_000, 300)]:
        visits, states = Visits(), (k if k < lead else lead + (k - lead) % period for k in range(30_000))
        found = next(k for k, state in enumerate(states) if visits.is_repeat(state))
        assert lead + period <= found <= lead + period + 100
