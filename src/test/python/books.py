"""A small synthetic book with many dates, and readers of what a run published."""

import json
from datetime import date, timedelta

import pyarrow.parquet

DATA_TABLES = [
    "calibrations",
    "calibration_grid",
    "implied_correlations",
    "tranche_prices",
    "portfolio_risk",
    "tranche_risk",
    "obligor_risk",
    "failures",
]
DATES = [str(date(2026, 12, 1) + timedelta(days)) for days in range(18)]


def write_book(folder, recovery=0.6):
    """Two pools, the second with this recovery. Returns the flags that read them."""
    for day, as_of in enumerate(DATES):
        partition = folder / "market" / f"as_of={as_of}"
        partition.mkdir(parents=True)
        quotes = {"market_id": ["m", "m"], "detachment": [0.03, 0.06], "base_correlation": [0.2 + day / 1000, 0.26]}
        pyarrow.parquet.write_table(pyarrow.table(quotes), partition / "quotes.parquet")
        (partition / "_SUCCESS").touch()
    (folder / "portfolios.csv").write_text(
        "portfolio_id,market_id,notional,obligor_count,default_probability,recovery\n"
        f"first,m,1e9,500,0.07,0.65\nsecond,m,1e9,500,0.05,{recovery}\n"
    )
    (folder / "job.json").write_text(json.dumps({"models": [{"copula": "gaussian", "method": "lhp"}]}))
    return ["--input", folder, "--job", folder / "job.json"]


def rows(output, table, as_of="*"):
    files = sorted(output.glob(f"{table}/as_of={as_of}/*.parquet"))
    return [row for file in files for row in pyarrow.parquet.ParquetFile(file).read().to_pylist()]


def results(output):
    """Every row of every data table, without what differs from run to run."""
    return {table: sorted(repr(row | {"run_id": ""}) for row in rows(output, table)) for table in DATA_TABLES}


def whole_run(output, as_of):
    """The run that the date's mark names, once it is known to have written every table, and alone."""
    (run,) = rows(output, "runs", as_of)
    for table in DATA_TABLES:
        files = list(output.glob(f"{table}/as_of={as_of}/*"))
        assert files, table
        assert all(file.name.endswith(f"{run['run_id']}.parquet") for file in files), files
    assert len(rows(output, "tranche_prices", as_of)) == run["prices"] > 0
    assert len(rows(output, "failures", as_of)) == run["failures"]
    return run


def staging(output):
    return list(output.glob("_staging-*"))


def assert_same_digits(results, expected):
    """Two `tranchery.Results` have the same cells, apart from what names the run."""
    for table in (name for name in expected.table_names if name != "runs"):
        ours, theirs = (plain_rows(getattr(each, table)) for each in (results, expected))
        assert ours == theirs, table
    assert plain_rows(expected.tranche_prices)


def plain_rows(frame):
    """Of a Spark or pandas DataFrame, sorted."""
    records = [row.asDict() for row in frame.collect()] if hasattr(frame, "collect") else frame.to_dict("records")
    cells = ({name: None if cell != cell else cell for name, cell in row.items()} for row in records)
    return sorted(repr(row | {"run_id": "", "as_of": str(row["as_of"])[:10]}) for row in cells)
