"""Speed, memory and coverage, each beside its baseline. Run one with `python -m benchmarks.NAME`."""
