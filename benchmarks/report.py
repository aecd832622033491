"""Timing, and one line for each figure against its target."""

import time
from collections.abc import Callable

missed: list[str] = []


def best_of(work: Callable[[], object], repeats: int = 5) -> float:
    """Seconds, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def report(what: str, value: float, unit: str = "", *, least: float | None = None, most: float | None = None) -> None:
    target = f"at least {least:g}" if least is not None else f"at most {most:g}" if most is not None else ""
    met = (least is None or value >= least) and (most is None or value <= most)
    if not met:
        missed.append(what)
    print(
        f"  {what}: {value:.4g} {unit}".rstrip() + (f"  [{target}: {'met' if met else 'MISSED'}]" if target else ""),
        flush=True,
    )
