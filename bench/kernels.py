"""What each kernel is measured against: its reference and its peers."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import calibrate_scipy
import financepy_index
import financepy_peer as financepy
import jmh
import numpy as np
import ore_peer
import quantlib_peer as quantlib
import reference_fits as fits
import reference_losses as losses
from problems import H_LOSS_UNIT, INDEX, W_LOSS_UNIT, Array, H, W
from timing import Measurement, measure


@dataclass(frozen=True)
class Kernel:
    """A method of org.tranchery.bench.Benchmarks. Each peer is measured under one or more settings.

    Where no reference exists, `gap` says how far a peer's values are from ours, and `agrees` how far they may be.
    """

    title: str
    reference: Callable[[], Array] | None = None
    peers: list[Callable[[], list[Measurement]]] = field(default_factory=list)
    gap: Callable[[Array, Array], float] | None = None
    agrees: float = 0


def largest_gap(values: Array, reference: Array) -> float:
    return float(np.max(np.abs(values - reference)))


def _relative_gap(first_names: Array, ours: Array) -> float:
    """As a share of each tranche's largest figure."""
    theirs = first_names.reshape(-1, len(INDEX.strikes) - 1)
    same_names = ours[: theirs.size].reshape(theirs.shape)
    return float(np.max(np.abs(theirs - same_names) / np.abs(same_names).max(axis=0)))


# The peers' legs read the ISDA conventions a little differently. These are wider than the gaps which that leaves,
# and narrower than those of a missing step: with no adjustment to the index, an upfront is off by 8e-3.
SAME_UPFRONT = 5e-4
SAME_CS01 = 0.05


exact_h = functools.cache(lambda: losses.exact(H, H_LOSS_UNIT))
exact_w = functools.cache(lambda: losses.exact(W, W_LOSS_UNIT))


def _fit(*model: Any) -> Callable[[], Array]:
    return functools.cache(lambda: fits.fit(*model))


@functools.cache
def baseline() -> Measurement:
    return measure("SciPy baseline", calibrate_scipy.fit)


def _baseline_as_yardstick() -> list[Measurement]:
    """No peer makes these fits; the baseline's different fit is there for scale."""
    return [Measurement("SciPy baseline (its double-t LHP fit)", baseline().seconds, None)]


DESCRIBED = {
    "exactH": Kernel(
        "H, `exact`",
        exact_h,
        [
            lambda: financepy.recursion(H),
            lambda: financepy.tuned_recursion(H, H_LOSS_UNIT, exact_h()),
            lambda: quantlib.measure("recursion, one call a tranche", H, "recursion"),
            lambda: quantlib.measure("recursion, one distribution", H, "distribution"),
        ],
    ),
    "exactW": Kernel(
        "W, `exact`",
        exact_w,
        [
            lambda: financepy.recursion(W),
            lambda: financepy.tuned_recursion(W, W_LOSS_UNIT, exact_w()),
            lambda: quantlib.measure("recursion, default loss unit", W, "recursion"),
            lambda: quantlib.measure("recursion, 1/8 of that unit", W, "recursion", buckets=8),
        ],
    ),
    "autoW": Kernel(
        "W, `auto`",
        exact_w,
        [
            lambda: financepy.adjusted_binomial(W, exact_w()),
            lambda: quantlib.measure("adjusted binomial", W, "binomial"),
        ],
    ),
    "hermiteW": Kernel("W, `hermite`", exact_w, [lambda: financepy.gaussian_fit(W, exact_w())]),
    "saddlepointW": Kernel("W, `saddlepoint`", exact_w, [lambda: quantlib.measure("saddlepoint", W, "saddlepoint")]),
    "doubleTLhpFit": Kernel(
        "Double-t fit, `lhp`",
        _fit(fits.double_t, fits.lhp),
        [lambda: [baseline()]],
    ),
    "doubleTExactFit": Kernel(
        "Double-t fit, `exact`, 1,000 obligors",
        _fit(fits.double_t, fits.exact),
        [_baseline_as_yardstick],
    ),
    "doubleTKlFit": Kernel(
        "Double-t fit, `kl`, 1,000 obligors",
        _fit(fits.double_t, fits.kl),
        [_baseline_as_yardstick],
    ),
    "studentTLhpFit": Kernel(
        "Student-t fit, `lhp`",
        _fit(fits.student_t, fits.lhp),
        [_baseline_as_yardstick],
    ),
    "bootstrapHomogeneous": Kernel("Five base correlations, homogeneous pool"),
    "bootstrapDistinct": Kernel("Five base correlations, distinct names"),
    "doubleTDistinctFit": Kernel("Double-t fit, distinct names"),
    "obligorRiskW": Kernel("W, every name's risk"),
    "indexDay": Kernel("Index day, fixed recovery", None, [financepy_index.index_day], largest_gap, SAME_UPFRONT),
    "indexDayKrekel": Kernel("Index day, `krekel`", None, [ore_peer.index_day], largest_gap, SAME_UPFRONT),
    "onePricing": Kernel("Index, one pricing"),
    "hedgeFigures": Kernel(
        "Index, every name's `cs01` and jump", None, [financepy_index.bumped_cs01], _relative_gap, SAME_CS01
    ),
    "tape100k": Kernel("Loan tape, 100,000 loans"),
    "tape1m": Kernel("Loan tape, 1,000,000 loans"),
    "amortising10k": Kernel("Amortising tape, 10,000 loans in 20 sectors"),
    "amortising500k": Kernel("Amortising tape, 500,000 loans in 20 sectors"),
}

# A benchmark that is not described above is still run, under its own name.
KERNELS = DESCRIBED | {name: Kernel(f"`{name}`") for name in jmh.benchmarks() if name not in DESCRIBED}
