"""The baseline's calibration, solved slowly and to many more digits, for each copula and loss method.

With g(p) = E[min(L, K) | conditional default probability p], the equity loss is the integral of
g'(x) P(p > x) over (0, 1). The method gives g and the copula gives P(p > x).
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from calibrate_scipy import BASE, PD, STRIKES
from problems import Array
from scipy import optimize, special

OBLIGORS = 1000

Slope = Callable[[float], Array]
Exceedance = Callable[[float, float], Array]


def _rule(edges: list[float], points: int) -> tuple[Array, Array]:
    x, w = np.polynomial.legendre.leggauss(points)
    panels = list(pairwise(edges))
    return (
        np.concatenate([a + (b - a) * (x + 1) / 2 for a, b in panels]),
        np.concatenate([(b - a) * w / 2 for a, b in panels]),
    )


# Panels end at the strikes, where g' jumps, and shrink towards 0 and 1, where P(p > x) is singular.
X, DX = _rule([0, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.04, *STRIKES, 0.7, 0.9, 0.99, 0.9999, 1], 32)


def lhp(strike: float) -> Array:
    return np.asarray(strike > X, dtype=float)


def exact(strike: float) -> Array:
    """The derivative of a binomial expectation is the expected increment over one obligor fewer."""
    whole, part = divmod(strike * OBLIGORS, 1)
    below, through = (special.bdtr(int(whole) + i, OBLIGORS - 1, X) for i in (-1, 0))
    return np.asarray((1 - part) * below + part * through)


def kl(strike: float) -> Array:
    """Baviera's density, normalised, with the equity tranche as the pool less the tranche above."""
    kink = float(np.arcsin(np.sqrt(strike)))
    t, dt = _rule(sorted([*np.linspace(0, np.pi / 2, 41), kink]), 16)
    z, p = np.sin(t) ** 2, X[:, None]
    divergence = special.rel_entr(z, p) + special.rel_entr(1 - z, 1 - p)
    density = np.exp(-OBLIGORS * (divergence - divergence.min(axis=1, keepdims=True))) * dt
    density /= density.sum(axis=1, keepdims=True)
    # The density is an exponential family in logit(p), so the derivative is a covariance.
    covariance = (density * (z - (density @ z)[:, None])) @ np.maximum(z - strike, 0)
    return np.asarray(1 - OBLIGORS * covariance / (X * (1 - X)))


def _root(f: Callable[[float], float | Array], low: float, high: float) -> float:
    return float(optimize.brentq(f, low, high, xtol=1e-13))


def _gaussian(rho: float) -> Array:
    return np.asarray(special.ndtr((special.ndtri(PD) - np.sqrt(1 - rho) * special.ndtri(X)) / np.sqrt(rho)))


def double_t(nu: float, rho: float) -> Array:
    shock = np.sqrt(1 - rho) * special.stdtrit(nu, X)

    def exceeds(threshold: float) -> Array:
        return np.asarray(special.stdtr(nu, (threshold - shock) / np.sqrt(rho)))

    return exceeds(_root(lambda threshold: exceeds(threshold) @ DX - PD, -8, 0))


def student_t(nu: float, rho: float) -> Array:
    chi_squared, weights = special.roots_genlaguerre(96, nu / 2 - 1)
    thresholds = special.stdtrit(nu, PD) * np.sqrt(2 * chi_squared / nu)
    given_scale = special.ndtr((thresholds - np.sqrt(1 - rho) * special.ndtri(X)[:, None]) / np.sqrt(rho))
    return np.asarray(given_scale @ weights / weights.sum())


def fit(copula: Exceedance, method: Slope) -> Array:
    """[nu, rho]: rho reprices the equity quote, and nu in [2.5, 30] fits the base correlations."""
    weights = [method(strike) * DX for strike in STRIKES]
    equity = weights[0] @ _gaussian(BASE[0])

    def rho_at(nu: float) -> float:
        return _root(lambda rho: weights[0] @ copula(nu, rho) - equity, 0.01, 0.9)

    def implied(weight: Array, exceeds: Array) -> float:
        return _root(lambda rho: weight @ (_gaussian(rho) - exceeds), 0.001, 0.999)

    def mse(nu: float) -> float:
        exceeds = copula(nu, rho_at(nu))
        return float(np.mean((np.array([implied(weight, exceeds) for weight in weights]) - BASE) ** 2))

    inner = optimize.minimize_scalar(mse, bounds=(6, 30), method="bounded", options={"xatol": 1e-7}).x
    nu = min(inner, 30.0, key=mse)
    return np.array([nu, rho_at(nu)])
