"""An index day in FinancePy: strip the names' curves, adjust them to the index, and price the tranches."""

import contextlib
import dataclasses
import io
import itertools
from datetime import date, timedelta

import numpy as np
from financepy_peer import DEFAULT_STEPS
from problems import BASIS_POINT, INDEX, Array
from scipy.optimize import newton
from timing import Measurement, measure

with contextlib.redirect_stdout(io.StringIO()):  # FinancePy prints a banner on import.
    from financepy.market.curves.cds_curve import CDSCurve
    from financepy.market.curves.discount_curve import DiscountCurve
    from financepy.models.gauss_copula_onefactor import loss_dbn_recursion_gcd
    from financepy.products.credit.cds import CDS
    from financepy.products.credit.cds_tranche import CDSTranche
    from financepy.utils.date import Date

BUMPED_NAMES = 5
TUNED_STEPS = 46  # Every even count from this to 64 is within 1e-4 of the upfronts of 200 steps.
CLEAN = 1  # Where CDS.value puts the clean value.


def _date(day: date) -> Date:
    return Date(day.day, day.month, day.year)


TODAY = _date(INDEX.as_of)
STEP_IN = _date(INDEX.as_of + timedelta(days=1))


def _contracts(spreads: Array) -> list[CDS]:
    return [CDS(STEP_IN, _date(end), float(s), 1.0) for end, s in zip(INDEX.tenors.values(), spreads, strict=True)]


class Day:
    """Makes the contracts and the discount curve, which are not timed."""

    def __init__(self) -> None:
        factors = INDEX.discount_factors
        self.discount = DiscountCurve(TODAY, [_date(end) for end in factors], np.array(list(factors.values())))
        self.contracts = [_contracts(spreads) for spreads in INDEX.par_spreads]
        self.index = [CDS(STEP_IN, _date(end), spread, 1.0) for end, spread in INDEX.index_spreads.items()]
        self.swap = CDS(STEP_IN, _date(INDEX.maturity), INDEX.running_spread, 1.0)
        self.tranches = [
            CDSTranche(STEP_IN, _date(INDEX.maturity), low, high, 1.0)
            for low, high in itertools.pairwise(INDEX.strikes.tolist())
        ]
        self.knots = np.array([0, *((end - INDEX.as_of).days / 365 for end in INDEX.tenors.values())])
        self.times = np.array([0, *((payment - TODAY) / 365 for payment in self.swap.payment_dts)])

    def strip(self, contracts: list[CDS]) -> Array:
        """A name's hazard, integrated over each interval between tenors."""
        survival: Array = CDSCurve(TODAY, contracts, self.discount, INDEX.recovery).survival_prob(self.knots)
        return np.asarray(-np.diff(np.log(survival)))

    def curve(self, times: Array, survival: Array, recovery: float) -> CDSCurve:
        curve = CDSCurve(TODAY, [], self.discount, recovery)
        curve.set_times(times)
        curve.set_qs(survival)
        return curve

    def survival(self, hazards: Array, times: Array) -> Array:
        """A row for each name. Hazards are flat between tenors, as CDSCurve has them."""
        elapsed = np.clip((times - self.knots[:-1, None]) / np.diff(self.knots)[:, None], 0, 1)
        return np.asarray(np.exp(-(hazards @ elapsed)))

    def index_value(self, swap: CDS, hazards: Array) -> float:
        """The legs are linear in survival, so with one recovery the names' mean curve prices the index."""
        mean = self.curve(self.times, self.survival(hazards, self.times).mean(axis=0), INDEX.recovery)
        return float(swap.value(TODAY, mean, INDEX.recovery)[CLEAN])

    def basis(self, hazards: Array) -> Array:
        """A factor for each interval between tenors.

        FinancePy's hazard_rate_adjust_intrinsic needs an index quote at every tenor, so it cannot serve.
        """
        factors = np.ones(len(INDEX.tenors))

        def value(factor: float, swap: CDS, start: float) -> float:
            factors[self.knots[:-1] >= start] = factor
            return self.index_value(swap, hazards * factors)

        start = 0.0
        for swap in self.index:
            value(newton(value, 1.0, args=(swap, start)), swap, start)
            start = (swap.maturity_dt - TODAY) / 365
        return factors

    def adjusted_hazards(self) -> Array:
        hazards = np.array([self.strip(contracts) for contracts in self.contracts])
        return hazards * self.basis(hazards)

    def each_tranche(self, hazards: Array) -> Array:
        """Upfronts from FinancePy's own tranche pricer."""
        curves = [self.curve(self.knots, row, INDEX.recovery) for row in self.survival(hazards, self.knots)]
        rhos = list(INDEX.base_correlations.values())
        pairs = itertools.pairwise([rhos[0], *rhos, rhos[-1]])
        values = [
            tranche.value_bc(TODAY, curves, 0.0, INDEX.running_spread, low, high, DEFAULT_STEPS)[0]
            for tranche, (low, high) in zip(self.tranches, pairs, strict=True)
        ]
        return np.array([value / INDEX.settlement_discount for value in values])

    def each_base_tranche(self, hazards: Array) -> Array:
        """Upfronts from one loss distribution for each strike and date, with the index as the 0-100% tranche."""
        size = len(hazards)
        defaults = np.ascontiguousarray(1 - self.survival(hazards, self.times[1:]).T)
        units, losses = np.ones(size), np.arange(size + 1) * (1 - INDEX.recovery) / size
        values = []
        for strike, rho in INDEX.base_correlations.items():
            loadings, payoff = np.full(size, np.sqrt(rho)), np.minimum(losses / strike, 1)
            lost = [payoff @ loss_dbn_recursion_gcd(size, row, units, loadings, TUNED_STEPS) for row in defaults]
            values.append(self.swap.value(TODAY, self.curve(self.times, 1 - np.array([0, *lost]), 0.0), 0.0)[CLEAN])
        return INDEX.tranches_from([*values, self.index_value(self.swap, hazards)]) / INDEX.settlement_discount


def index_day() -> list[Measurement]:
    day = Day()
    return [
        measure(
            f"FinancePy, {DEFAULT_STEPS} steps, one call a tranche", lambda: day.each_tranche(day.adjusted_hazards())
        ),
        measure(
            f"FinancePy, each base tranche once, tuned: {TUNED_STEPS} steps",
            lambda: day.each_base_tranche(day.adjusted_hazards()),
        ),
    ]


def bumped_cs01() -> list[Measurement]:
    """The first few names' cs01 on each tranche, with the time scaled to all names.

    A bump strips one curve again and reprices once. The basis factors and the unbumped prices are not timed.
    """
    day = Day()
    hazards = np.array([day.strip(contracts) for contracts in day.contracts])
    factors = day.basis(hazards)
    unbumped = day.each_base_tranche(hazards * factors)
    bumped_contracts = [_contracts(spreads + BASIS_POINT) for spreads in INDEX.par_spreads[:BUMPED_NAMES]]

    def cs01(name: int) -> Array:
        bumped = hazards.copy()
        bumped[name] = day.strip(bumped_contracts[name])
        return day.each_base_tranche(bumped * factors) - unbumped

    label = f"FinancePy, tuned: {TUNED_STEPS} steps; {BUMPED_NAMES} bumps timed, and scaled to {len(hazards)}"
    few = measure(label, lambda: np.concatenate([cs01(name) for name in range(BUMPED_NAMES)]))
    return [dataclasses.replace(few, seconds=few.seconds * len(hazards) / BUMPED_NAMES)]
