"""What each kernel is measured against: its reference and its peers."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field

import calibrate_scipy
import financepy_peer as financepy
import quantlib_peer as quantlib
import reference_fits as fits
import reference_losses as losses
from problems import H_LOSS_UNIT, W_LOSS_UNIT, Array, H, W
from timing import Measurement, measure


@dataclass(frozen=True)
class Kernel:
    """A method of org.tranchery.bench.Benchmarks. Each peer is measured under one or more settings."""

    title: str
    reference: Callable[[], Array] | None = None
    peers: list[Callable[[], list[Measurement]]] = field(default_factory=list)


exact_h = functools.cache(lambda: losses.exact(H, H_LOSS_UNIT))
exact_w = functools.cache(lambda: losses.exact(W, W_LOSS_UNIT))


@functools.cache
def baseline() -> Measurement:
    return measure("SciPy baseline", calibrate_scipy.fit)


def _baseline_as_yardstick() -> list[Measurement]:
    """No peer makes these fits; the baseline's different fit is there for scale."""
    return [Measurement("SciPy baseline (its double-t LHP fit)", baseline().seconds, None)]


KERNELS = {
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
        lambda: fits.fit(fits.double_t, fits.lhp),
        [lambda: [baseline()]],
    ),
    "doubleTExactFit": Kernel(
        "Double-t fit, `exact`, 1,000 obligors",
        lambda: fits.fit(fits.double_t, fits.exact),
        [_baseline_as_yardstick],
    ),
    "doubleTKlFit": Kernel(
        "Double-t fit, `kl`, 1,000 obligors",
        lambda: fits.fit(fits.double_t, fits.kl),
        [_baseline_as_yardstick],
    ),
    "studentTLhpFit": Kernel(
        "Student-t fit, `lhp`",
        lambda: fits.fit(fits.student_t, fits.lhp),
        [_baseline_as_yardstick],
    ),
    "bootstrapHomogeneous": Kernel("Five base correlations, homogeneous pool"),
    "bootstrapDistinct": Kernel("Five base correlations, distinct names"),
    "doubleTDistinctFit": Kernel("Double-t fit, distinct names"),
    "obligorRiskW": Kernel("W, every name's risk"),
    "onePricing": Kernel("Capital structure, one pricing"),
    "hedgeFigures": Kernel("Capital structure, every name's cs01 and jump"),
    "tape100k": Kernel("Loan tape, 100,000 loans"),
    "tape1m": Kernel("Loan tape, 1,000,000 loans"),
    "amortising10k": Kernel("Amortising tape, 10,000 loans in 20 sectors"),
    "amortising500k": Kernel("Amortising tape, 500,000 loans in 20 sectors"),
}
