"""Writes synthetic books that are hard to price quickly, each as NAME/input and NAME/job.json."""

import csv
import itertools
import json
import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any

AS_OF = "2026-12-18"
NAMES = ("ten-factors", "ten-factors-risk", "three-fits", "monthly-tape", "nearly-equal")
STRIKES = [0.03, 0.07, 0.1, 0.15, 0.3]
RISK: dict[str, Any] = {"risk": {"obligors": True}}

Fields = dict[str, Any]


def _save(folder: Path, job: Fields, obligors: list[Fields], market: Sequence[Fields] = (), **terms: float) -> None:
    pools = sorted({loan["portfolio_id"] for loan in obligors})
    tables: dict[str, Sequence[Fields]] = {
        "portfolios": [{"portfolio_id": pool, **terms} for pool in pools],
        "obligors": obligors,
        "tranches": [
            {"portfolio_id": pool, "tranche_id": f"t{i}", "attachment": low, "detachment": high}
            for pool in pools
            for i, (low, high) in enumerate(itertools.pairwise([0, *STRIKES]))
        ],
        "market": market,
    }
    (folder / "input").mkdir(parents=True, exist_ok=True)
    (folder / "job.json").write_text(json.dumps(job))
    for name, rows in tables.items():
        if rows:
            with open(folder / "input" / f"{name}.csv", "w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)


def _loans(
    count: int, size_spread: float, recoveries: tuple[float, float] = (0.3, 0.5), pool: str = "p"
) -> list[Fields]:
    return [
        {
            "portfolio_id": pool,
            "obligor_id": f"L{i}",
            "notional": round(1e6 * random.lognormvariate(0, size_spread), 2),
            "default_probability": round(random.uniform(0.01, 0.08), 5),
            "recovery": round(random.uniform(*recoveries), 4),
        }
        for i in range(count)
    ]


def _with_loadings(loan: Fields, factors: int) -> Fields:
    """A common factor, and two of the others."""
    used = {1, *random.sample(range(2, factors + 1), 2)}
    return loan | {
        f"loading_{k}": round(random.uniform(0.2, 0.45), 3) if k in used else 0 for k in range(1, factors + 1)
    }


def write(root: Path) -> None:
    random.seed(1)
    five_years: Fields = {"horizon_years": 5, "discount_rate": 0.03}
    by_loadings = {"models": [{"copula": "gaussian", "rho": "loadings"}]}
    factored = [_with_loadings(loan, 10) for loan in _loans(1000, 0.6)]
    _save(root / "ten-factors", by_loadings, factored)
    _save(root / "ten-factors-risk", by_loadings | RISK, factored)
    skew = [
        {"as_of": AS_OF, "market_id": "p", "detachment": strike, "base_correlation": rho}
        for strike, rho in zip(STRIKES, [0.22, 0.28, 0.32, 0.38, 0.52], strict=True)
    ]
    fits = {"models": [{"copula": copula} for copula in ("gaussian", "double_t", "student_t")]}
    _save(root / "three-fits", fits, _loans(60, 0.6), skew, **five_years)
    gaussian = {"models": [{"copula": "gaussian", "rho": 0.15}]}
    _save(root / "monthly-tape", gaussian | RISK, _loans(60000, 0.5), horizon_years=12.5, payments_per_year=12)
    alike = [loan for pool in "abc" for loan in _loans(64, 0.002, (0.4, 0.4), pool)]
    _save(root / "nearly-equal", {"models": [{"copula": "double_t", "rho": 0.3, "nu": 5}]} | RISK, alike, **five_years)
