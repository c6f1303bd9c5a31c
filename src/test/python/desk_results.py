"""Three days of a small book, run once for the tests of what reads results.

The pool `mbs` and its last day's quotes are from André, Di Nello and Mini (2017); the rest is synthetic.
"""

import csv
import json

import pytest

DATES = ["2026-12-16", "2026-12-17", "2026-12-18"]
MARKUP = "<script>document.title='x'</script>\"&amp;{{job}}"
NON_LATIN = "住宅ローン محفظة"
LONG = "x" * 90
PRICED = ["mbs", "007", "loans", MARKUP, NON_LATIN, LONG]

QUOTES = {0.03: 0.228, 0.06: 0.260, 0.09: 0.291, 0.12: 0.321, 0.22: 0.379}
JOB = {
    "models": [
        {"copula": "gaussian", "method": "lhp"},
        {"copula": "double_t", "method": "lhp", "price_with": ["lhp", "exact"]},
        {"copula": "student_t", "method": "lhp", "nu": {"min": 7, "max": 12, "points": 3}},
    ],
    "risk": {"obligors": True},
}
TABLES = {
    "portfolios": [
        ("portfolio_id", "market_id", "notional", "obligor_count", "default_probability", "recovery"),
        ("mbs", "skew", 2e9, 1000, 0.07, 0.65),
        ("007", "skew", 5e8, 300, 0.05, 0.6),
        (MARKUP, "skew", 1e9, 500, 0.06, 0.6),
        (NON_LATIN, "skew", 1e9, 800, 0.08, 0.65),
        (LONG, "skew", 1e9, 200, 0.04, 0.5),
        ("loans", "skew", "", "", "", ""),
        ("typo", "skew", 1e9, 100, 0.05, 65),
        ("orphan", "nowhere", 1e9, 100, 0.05, 0.6),
    ],
    "obligors": [
        ("portfolio_id", "obligor_id", "notional", "default_probability", "recovery"),
        ("loans", "whale", 8e6, 0.05, 0.5),
        *(("loans", f"loan{i}", 1e6, 0.04 + 0.01 * (i % 4), 0.5) for i in range(12)),
    ],
    "market": [
        ("as_of", "market_id", "detachment", "base_correlation", "atachment"),
        *(
            (date, "skew", detachment, round(correlation + shift, 4), 0)
            for date, shift in zip(DATES, (0.02, -0.01, 0), strict=True)
            for detachment, correlation in QUOTES.items()
        ),
    ],
}


@pytest.fixture(scope="session")
def desk_output(tranchery, tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    for name, rows in TABLES.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    (folder / "job.json").write_text(json.dumps(JOB))
    output = tmp_path_factory.mktemp("results") / "out"
    options = ["--input", folder, "--job", folder / "job.json", "--from", DATES[0], "--to", DATES[-1]]
    done = tranchery("run", *options, "--output", output)
    assert done.returncode == 3, done.stdout + done.stderr
    return output
