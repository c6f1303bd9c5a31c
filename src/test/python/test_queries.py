"""Runs the snippets of docs/queries.md, as they stand there, on real output."""

import contextlib
import re
import shutil
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from desk_results import DATES, PRICED
from processes import ROOT

DOC = (ROOT / "docs" / "queries.md").read_text(encoding="utf-8")
SNIPPETS = {
    (section.splitlines()[0], language): code
    for section in re.split(r"^#+ ", DOC, flags=re.MULTILINE)
    for language, code in re.findall(r"```(\w+)\n(.*?)```", section, flags=re.DOTALL)
}
QUERIES = sorted({heading for heading, _ in SNIPPETS} - {"DuckDB", "Spark SQL", "pandas"})
UNFINISHED = "2026-12-21"


def by_duckdb():
    with duckdb.connect() as database:
        database.execute(SNIPPETS["DuckDB", "sql"])
        return {query: database.sql(SNIPPETS[query, "sql"]).df() for query in QUERIES}


def by_spark(spark):
    """The session has a working directory of its own, so the page's relative paths are made absolute."""
    for statement in SNIPPETS["Spark SQL", "sql"].split(";")[:-1]:
        spark.sql(re.sub(r"(?<=[`'\"])out/", f"{Path.cwd()}/out/", statement))
    results = {query: spark.sql(SNIPPETS[query, "sql"]) for query in QUERIES}
    return {query: pd.DataFrame(rows.collect(), columns=rows.columns) for query, rows in results.items()}


def by_pandas():
    """As in a notebook, a snippet's last line is its result."""
    results = {}
    for query in QUERIES:
        names = {}
        steps, last = SNIPPETS[query, "python"].strip().rsplit("\n", 1)
        exec(SNIPPETS["pandas", "python"] + steps, names)
        results[query] = eval(last, names)
    return results


@pytest.fixture(scope="module")
def answers(spark, desk_output, tmp_path_factory):
    """Each engine's answers, with a later date present that lacks its `runs` row, as a killed run leaves it."""
    folder = tmp_path_factory.mktemp("queries")
    shutil.copytree(desk_output, folder / "out")
    for table in ("calibrations", "tranche_prices", "failures"):
        shutil.copytree(desk_output / table / f"as_of={DATES[0]}", folder / "out" / table / f"as_of={UNFINISHED}")
    with contextlib.chdir(folder):
        return {"DuckDB": by_duckdb(), "Spark SQL": by_spark(spark.newSession()), "pandas": by_pandas()}


def plain(frame):
    """Rows of numbers, text and None, whatever types an engine chose."""
    if "as_of" in frame:
        frame = frame.astype({"as_of": str})
    return [{name: None if pd.isna(cell) else cell for name, cell in row.items()} for row in frame.to_dict("records")]


@pytest.mark.parametrize("query", QUERIES)
@pytest.mark.parametrize("engine", ["Spark SQL", "pandas"])
def test_the_engines_agree(answers, engine, query):
    expected = plain(answers["DuckDB"][query])

    assert expected
    assert plain(answers[engine][query]) == [pytest.approx(row) for row in expected]


def test_todays_fits_are_the_published_ones(answers):
    fits = answers["DuckDB"]["Today's fits"].set_index(["portfolio_id", "model"])

    assert sorted(fits.index) == sorted((id_, m) for id_ in PRICED for m in ("gaussian", "double_t", "student_t"))
    assert fits.loc[("mbs", "double_t"), "nu"] == pytest.approx(9.6559, abs=1e-3)
    assert fits.loc[("mbs", "double_t"), "rho"] == pytest.approx(0.2527, abs=1e-4)


def test_history_has_only_complete_dates(answers):
    rows = plain(answers["DuckDB"]["ν over time"])

    assert [row["as_of"] for row in rows if row["model"] == "double_t"] == DATES


def test_the_worst_pools_have_the_largest_errors(answers):
    fits, worst = (answers["DuckDB"][query] for query in ("Today's fits", "The worst-fitting pools"))

    for model, rows in fits.groupby("model"):
        assert list(worst[worst["model"] == model]["portfolio_id"]) == list(rows.nlargest(3, "mse")["portfolio_id"])


def test_failures_name_the_bad_portfolios(answers):
    assert set(answers["DuckDB"]["Failures"]["portfolio_id"]) == {"typo", "orphan"}
