"""A measurement, and the timer for peers that run in this process."""

import math
import timeit
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from problems import Array

# The best of many short rounds, since a shared machine only ever adds time.
ROUNDS = 50
ROUND_SECONDS = 0.1


@dataclass(frozen=True)
class Measurement:
    """Who ran with what settings, the best seconds of one call, and its answer if it solved our problem."""

    label: str
    seconds: float
    values: Array | None

    def error(self, reference: Array | None) -> float | None:
        if self.values is None or reference is None:
            return None
        return float(np.max(np.abs(self.values - reference)))


class UnavailableError(Exception):
    """A peer cannot run on this machine; the message says what is missing."""


def measure(label: str, call: Callable[[], object]) -> Measurement:
    """The first call compiles and is not timed."""
    values = np.atleast_1d(np.asarray(call(), dtype=float))
    timer = timeit.Timer(call)
    calls, seconds = timer.autorange()
    calls = math.ceil(calls * ROUND_SECONDS / seconds)
    return Measurement(label, min(timer.repeat(ROUNDS, calls)) / calls, values)
