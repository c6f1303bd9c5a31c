"""How far `exact` on H is from the least time in which one core could do its arithmetic."""

import json
from collections.abc import Iterator

import jmh
from tables import Row, duration, figure
from workspace import ROOT, output_of

HEADER = ("H, `exact`", "Operations", "Time", "Share of the measured time")
PEAK_RATE = ROOT / "bench" / "PeakRate.java"
PEAK_SECONDS = "5"


def rows() -> Iterator[Row]:
    phases: dict[str, int] = json.loads(jmh.java("org.tranchery.bench.OperationCount", "exactH"))
    # -Xbatch waits for the compiler, without which vectors are thousands of times slower.
    seconds_each = 1 / float(
        output_of("java", "-Xbatch", "--add-modules=jdk.incubator.vector", PEAK_RATE, PEAK_SECONDS)
    )
    measured = jmh.seconds("exactH")
    total = sum(phases.values())
    for label, count in [*phases.items(), (f"**The limit**, at {figure(1e-9 / seconds_each)} GFLOP/s", total)]:
        yield label, f"{count:,}", duration(count * seconds_each), f"{count * seconds_each / measured:.0%}"
    times = figure(measured / (total * seconds_each))
    yield f"**Measured**: {times} times the limit", "", duration(measured), "100%"
