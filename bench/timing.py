"""A measurement, and the timer for peers that run in this process."""

import math
import timeit
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from problems import Array

ROUND_SECONDS = 0.1
FEWEST_ROUNDS = 3


@dataclass
class Effort:
    """A time is the best of many short rounds, since a shared machine only ever adds time."""

    rounds: int = 50
    warm_up_seconds: int = 16


EFFORT = Effort()  # The command line changes it before anything is timed.


@dataclass(frozen=True)
class Measurement:
    """Who ran with what settings, the best seconds of one call, and its answer if it solved our problem."""

    label: str
    seconds: float
    values: Array | None


class UnavailableError(Exception):
    """A peer cannot run on this machine; the message says what is missing."""


def measure(label: str, call: Callable[[], object]) -> Measurement:
    """The first call compiles and is not timed. A call that outlasts a round gets fewer of them."""
    values = np.atleast_1d(np.asarray(call(), dtype=float))
    timer = timeit.Timer(call)
    calls, seconds = timer.autorange()
    once = seconds / calls
    calls = math.ceil(ROUND_SECONDS / once)
    rounds = min(EFFORT.rounds, max(FEWEST_ROUNDS, math.ceil(EFFORT.rounds * ROUND_SECONDS / once)))
    return Measurement(label, min(once, min(timer.repeat(rounds, calls)) / calls), values)
