"""Prints src/test/resources/references/homogeneous.csv, using SciPy and no code of Tranchery's.

Binomial probabilities are summed term by term, and the common variables are integrated on fixed Gauss panels.
"""

import itertools

import numpy as np
import scipy
from scipy import optimize, stats

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
COPULAS = [("GAUSSIAN", 0), ("DOUBLE_T", 1), ("DOUBLE_T", 4.5), ("STUDENT_T", 2.5), ("STUDENT_T", 12)]
# rho, obligors (0 for the large pool), default probability, recovery, attachment, detachment
POOLS = [
    (0.3, 125, 0.04, 0.4, 0, 0.03),
    (0.3, 125, 0.04, 0.4, 0.15, 0.3),
    (0.05, 400, 0.07, 0.65, 0.03, 0.06),
    (0.9, 20, 0.6, 0, 0.5, 0.55),
    (0.2, 3, 0.001, 0.25, 0.25, 1),
    (0.25, 0, 0.07, 0.65, 0.03, 0.06),
    (0.8, 0, 0.0001, 0.4, 0, 0.001),
]


def panels(edges):
    edges = np.unique(edges)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()


def factor_rule(law, *features):
    offsets = np.sinh(np.linspace(-1, 1, 121) * np.arcsinh(law.isf(1e-13)))
    points, weights = panels(np.concatenate([offsets, *(feature + offsets for feature in features)]))
    return points, weights * law.pdf(points)


def threshold(family, nu, rho, probability):
    if family != "DOUBLE_T":
        return stats.t.ppf(probability, nu) if nu else stats.norm.ppf(probability)
    law = stats.t(nu)

    def miss(c):
        y, weights = factor_rule(law, c / np.sqrt(rho))
        return weights @ law.cdf((c - np.sqrt(rho) * y) / np.sqrt(1 - rho)) / probability - 1

    return optimize.brentq(miss, 0.5 * law.ppf(probability), 1.5 * law.ppf(probability), xtol=1e-13)


def scale_rule(family, nu):
    if family != "STUDENT_T":
        return [1.0], [1.0]
    logs, weights = panels(np.linspace(*np.log([stats.chi2.ppf(1e-12, nu), stats.chi2.isf(1e-12, nu)]), 13))
    return np.sqrt(np.exp(logs) / nu), weights * np.exp(logs) * stats.chi2.pdf(np.exp(logs), nu)


def tranche_loss(family, nu, rho, count, probability, recovery, attachment, detachment):
    law = stats.t(nu) if family == "DOUBLE_T" else stats.norm()
    c = threshold(family, nu, rho, probability)
    bends = [law.ppf(k / (1 - recovery)) for k in (attachment, detachment) if 0 < k < 1 - recovery]

    def payoff(share):
        return np.clip(((1 - recovery) * share - attachment) / (detachment - attachment), 0, 1)

    total = 0.0
    for scale, weight in zip(*scale_rule(family, nu), strict=True):
        y, weights = factor_rule(law, *((c * scale - np.sqrt(1 - rho) * bend) / np.sqrt(rho) for bend in bends))
        p = law.cdf((c * scale - np.sqrt(rho) * y) / np.sqrt(1 - rho))
        if count:
            spared = np.flatnonzero(payoff(np.arange(count + 1) / count) < 1)
            terms = np.exp(stats.binom.logpmf(spared, count, p[:, None]))
            total += weight * (weights @ (1 - terms @ (1 - payoff(spared / count))))
        else:
            total += weight * (weights @ payoff(p))
    return total


if __name__ == "__main__":
    print(f"# Printed by src/test/python/make_loss_references.py with SciPy {scipy.__version__}.")
    print("copula,nu,rho,obligors,default_probability,recovery,attachment,detachment,expected_loss")
    for copula, pool in itertools.product(COPULAS, POOLS):
        print(*copula, *pool, f"{tranche_loss(*copula, *pool):.11f}", sep=",")
