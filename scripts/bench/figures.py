"""What the benchmarks make of their timings."""

from collections.abc import Iterable
from statistics import quantiles


def p95(times: Iterable[float]) -> float:
    return quantiles(times, n=20, method="inclusive")[-1]
