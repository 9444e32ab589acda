from baglimit.components.server import throttle


def test_one_piece_of_work_runs_at_a_time_and_rests_for_twice_as_long(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(throttle, "monotonic", lambda: now[0])
    time = throttle.Throttle()

    def has_time():
        with time.slot() as found:
            return found

    with time.slot() as first:
        now[0] += 0.2
        assert first and not has_time()
    now[0] += 0.39
    assert not has_time()
    now[0] += 0.02
    assert has_time()

    with time.slot(), time.urgent() as urgent:
        now[0] += 0.5
    now[0] += 1.99
    assert urgent and not has_time()
    now[0] += 0.02
    assert has_time()
