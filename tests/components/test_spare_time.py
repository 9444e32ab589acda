from baglimit.components import spare_time


def test_one_piece_of_work_runs_at_a_time_and_rests_for_twice_as_long(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(spare_time, "monotonic", lambda: now[0])
    time = spare_time.SpareTime()

    def has_time():
        with time.taken() as found:
            return found

    with time.taken() as first:
        now[0] += 0.2
        assert first and not has_time()
    now[0] += 0.39
    assert not has_time()
    now[0] += 0.02
    assert has_time()
