"""Runs kernels beside their peers and lays out the comparison."""

import functools
import math
from collections.abc import Iterator
from pathlib import Path

import jmh
from kernels import KERNELS, Kernel, largest_gap
from tables import Row, duration, figure
from timing import Measurement, UnavailableError
from workspace import ROOT

HEADER = ("Work", "Engine", "Time", "Error", "Time ÷ ours")
PEERS = "peers"
SCALAR = "scalar"

# An expected loss that is off by a hundredth of the tranche is not a usable price.
WRONG = 1e-2


def _short(error: float) -> str:
    return f"{error:.1e}".replace("e-0", "e-")


def _error_text(kernel: Kernel, measured: Measurement, ours: Measurement) -> str:
    if measured.values is None:
        return ""
    if kernel.reference:
        error = largest_gap(measured.values, kernel.reference())
        if not math.isfinite(error):
            return "**wrong**: not a number"
        return f"**wrong**: {_short(error)}" if error > WRONG else _short(error)
    if kernel.gap and ours.values is not None and measured is not ours:
        gap = kernel.gap(measured.values, ours.values)
        return f"{'' if gap <= kernel.agrees else '**differs**: '}{_short(gap)} from ours"
    return ""


def not_measured(work: str, cause: Exception) -> Row:
    return work, f"not measured: {cause}", "", "", ""


def rows(name: str, against: list[str]) -> Iterator[Row]:
    """Beside each of `against`: a commit, or the word peers or scalar."""
    kernel, ours = KERNELS[name], _measure(name, "**Tranchery**")
    yield kernel.title, ours.label, duration(ours.seconds), _error_text(kernel, ours, ours), ""
    for other in against:
        for peer in kernel.peers if other == PEERS else [functools.partial(_other_version, name, other)]:
            try:
                measurements = peer()
            except UnavailableError as cause:
                yield not_measured("", cause)
                continue
            for theirs in measurements:
                error = _error_text(kernel, theirs, ours)
                yield "", theirs.label, duration(theirs.seconds), error, figure(theirs.seconds / ours.seconds)


def _measure(name: str, label: str, *options: str, tree: Path = ROOT) -> Measurement:
    is_checked = KERNELS[name].reference or KERNELS[name].gap
    values = jmh.values(name, *options, tree=tree) if is_checked else None
    return Measurement(label, jmh.seconds(name, *options, tree=tree), values)


def _other_version(name: str, other: str) -> list[Measurement]:
    """A commit that lacks the benchmark has no row."""
    if other == SCALAR:
        return [_measure(name, "Tranchery, scalar kernels", jmh.SCALAR_KERNELS)]
    tree = jmh.tree_of(other)
    return [_measure(name, f"Tranchery at {other}", tree=tree)] if name in jmh.benchmarks(tree) else []
