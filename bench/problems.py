"""The pools that both sides price. org.tranchery.bench.Benchmarks builds the same ones."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray
from workspace import ROOT

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Pool:
    """Names of equal notional under a one-factor Gaussian copula, with the tranches to price."""

    default_probability: Array
    recovery: Array
    loading: Array
    tranches: tuple[tuple[float, float], ...]

    @property
    def size(self) -> int:
        return len(self.recovery)


EQUITY_TRANCHES = ((0.0, 0.03), (0.0, 0.07), (0.0, 0.10), (0.0, 0.15))

# Okunev (2005), equations 16 and 28.
W = Pool(np.linspace(0.015, 0.065, 125), np.linspace(0.5, 0.4, 125), np.linspace(0.5, 0.4, 125), EQUITY_TRANCHES)
H = Pool(W.default_probability, np.full(125, 0.4), np.full(125, np.sqrt(0.3)), EQUITY_TRANCHES)

# Every loss given default is a whole number of these.
W_LOSS_UNIT = 1 / 1240
H_LOSS_UNIT = 0.6


@dataclass(frozen=True)
class Index:
    """Names of equal notional and one recovery, with a day's quotes. Its tranches run from 0 to 100%."""

    as_of: date
    settlement: date
    maturity: date
    recovery: float
    running_spread: float
    base_correlations: dict[float, float]
    discount_factors: dict[date, float]
    index_spreads: dict[date, float]
    tenors: dict[str, date]
    par_spreads: Array  # A row for each name, and a column for each tenor.

    @property
    def strikes(self) -> Array:
        return np.array([0, *self.base_correlations, 1])

    @property
    def settlement_discount(self) -> float:
        """Settlement comes before the first discount factor's date."""
        end, factor = next(iter(self.discount_factors.items()))
        return float(factor ** ((self.settlement - self.as_of) / (end - self.as_of)))

    def tranches_from(self, base_values: Sequence[float]) -> Array:
        """From a value of each base tranche, 0-100% last. Both are per unit of their own notional."""
        return np.asarray(np.diff(self.strikes * np.array([0, *base_values])) / np.diff(self.strikes))


def _index(text: str) -> Index:
    given, day = json.loads(text), date.fromisoformat
    return Index(
        day(given["as_of"]),
        day(given["settlement"]),
        day(given["maturity"]),
        given["recovery"],
        given["running_spread"],
        {float(strike): rho for strike, rho in given["base_correlations"].items()},
        {day(end): factor for end, factor in given["discount_factors"].items()},
        {day(end): BASIS_POINT * spread for end, spread in given["index_spreads_bp"].items()},
        {name: day(tenor["maturity"]) for name, tenor in given["tenors"].items()},
        BASIS_POINT * np.outer(given["five_year_spreads_bp"], [tenor["share"] for tenor in given["tenors"].values()]),
    )


BASIS_POINT = 1e-4
INDEX = _index((ROOT / "src/test/resources/bench/index.json").read_text())
