"""Runs kernels beside their peers and lays out the comparison."""

import functools
import math
from collections.abc import Iterator

import jmh
from kernels import KERNELS, Kernel
from tables import Row, duration, figure, verdict
from timing import Measurement, UnavailableError

HEADER = ("Work", "Engine", "Time", "Error", "Time ÷ ours", "Target")

# An expected loss that is off by a hundredth of the tranche is not a usable price.
WRONG = 1e-2


@functools.cache
def _ours(name: str) -> Measurement:
    return jmh.measure(name)


def _error_text(error: float | None) -> str:
    if error is None:
        return ""
    if not math.isfinite(error):
        return "**wrong**: not a number"
    text = f"{error:.1e}".replace("e-0", "e-")
    return f"**wrong**: {text}" if error > WRONG else text


def _own_targets(kernel: Kernel, ours: Measurement, error: float | None) -> Iterator[str]:
    if kernel.max_error is not None and error is not None:
        yield verdict(f"error under {kernel.max_error:.0e}".replace("e-0", "e-"), met=error < kernel.max_error)
    if kernel.max_seconds is not None:
        yield verdict(f"under {duration(kernel.max_seconds)}", met=ours.seconds < kernel.max_seconds)
    if kernel.max_ratio is not None:
        limit, other = kernel.max_ratio
        ratio = ours.seconds / _ours(other).seconds
        yield verdict(f"at most {limit:g} times `{other}` (is {figure(ratio)})", met=ratio <= limit)


def not_measured(work: str, cause: Exception) -> Row:
    return work, f"not measured: {cause}", "", "", "", ""


def rows(name: str) -> Iterator[Row]:
    kernel, ours = KERNELS[name], _ours(name)
    reference = kernel.reference() if kernel.reference else None
    error = ours.error(reference)
    targets = "; ".join(_own_targets(kernel, ours, error))
    yield kernel.title, "**Tranchery**", duration(ours.seconds), _error_text(error), "", targets
    for peer in kernel.peers:
        try:
            measurements = peer.run()
        except UnavailableError as cause:
            yield not_measured("", cause)
            continue
        for theirs in measurements:
            ratio = theirs.seconds / ours.seconds
            targets = "; ".join(verdict(f"{speedup:g} or more", met=ratio >= speedup) for speedup in peer.speedups)
            yield (
                "",
                theirs.label,
                duration(theirs.seconds),
                _error_text(theirs.error(reference)),
                figure(ratio),
                targets,
            )
