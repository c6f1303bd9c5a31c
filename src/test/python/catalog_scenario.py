"""What test_catalogs.py runs under each Spark release: `python catalog_scenario.py NAMESPACE_PREFIX FORMAT [STEP...]`.

Spark's settings are in PYSPARK_SUBMIT_ARGS, and the working directory is empty.
"""

import json
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import unquote, urlparse

import pandas as pd
import pytest
import tranchery
from books import DATA_TABLES, plain_rows
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

PREFIX, FORMAT, *STEPS = sys.argv[1:]
BOOK, RESULTS = PREFIX + "book", PREFIX + "results"
DAY, EARLIER = "2026-12-18", "2026-12-17"

# A delete then leaves the row in its data file.
DELETES = {"iceberg": "'write.delete.mode' = 'merge-on-read'", "delta": "'delta.enableDeletionVectors' = 'true'"}
LOANS = {"table": f"{BOOK}.loans", "columns": {"notional": "balance"}, "units": {"recovery": "%"}}
MODELS = [{"copula": "gaussian", "rho": 0.3}]
JOB = {"models": MODELS, "inputs": {"obligors": LOANS | {"constants": {"portfolio_id": "p"}}}}
TRANCHES = pd.DataFrame({"portfolio_id": "p", "tranche_id": ["all", "thin"], "attachment": 0, "detachment": [1, 0.2]})

spark = SparkSession.builder.getOrCreate()
LOG_TASKS = "spark.databricks.delta.snapshotPartitions"
spark.conf.set(LOG_TASKS, 1)  # For speed.


def run(portfolios=("p",), **more):
    if isinstance(portfolios, tuple):
        portfolios = pd.DataFrame({"portfolio_id": portfolios})
    return tranchery.run(portfolios=portfolios, tranches=TRANCHES, as_of=DAY, **JOB, **more)


def stored(table):
    return spark.table(f"{RESULTS}.{table}").where(f"as_of = '{DAY}'")


def version():
    if FORMAT == "delta":
        return spark.sql(f"DESCRIBE HISTORY {BOOK}.loans").first().version
    return spark.table(f"{BOOK}.loans.refs").first().snapshot_id


def assert_is_without_the_deleted_loan(prices):
    """The whole pool loses 0.6 (100 * 0.1 + 300 * 0.2) / 400."""
    (whole,) = prices.where("tranche_id = 'all'").collect()
    assert (whole.notional, whole.expected_loss) == (400, pytest.approx(0.105, abs=1e-6))


def make_the_book():
    """The earlier date's file is then spoilt, so a run that opens it fails."""
    spark.sql(f"CREATE NAMESPACE {BOOK}")
    spark.sql(f"""
        CREATE TABLE {BOOK}.loans (obligor_id STRING, balance DECIMAL(18, 2), default_probability DOUBLE,
            recovery INT, as_of DATE)
        USING {FORMAT} PARTITIONED BY (as_of) TBLPROPERTIES ({DELETES[FORMAT]})""")
    spark.sql(f"""
        INSERT INTO {BOOK}.loans SELECT /*+ COALESCE(1) */ * FROM VALUES
            ('a', 100, 0.1, 40, DATE '{DAY}'), ('b', 300, 0.2, 40, DATE '{DAY}'), ('repaid', 900, 0.9, 0, DATE '{DAY}'),
            ('a', 1, 0.5, 40, DATE '{EARLIER}')""")
    spark.sql(f"DELETE FROM {BOOK}.loans WHERE obligor_id = 'repaid'")
    earlier = spark.table(f"{BOOK}.loans").where(f"as_of = '{EARLIER}'").select(sql.input_file_name()).first()[0]
    Path(unquote(urlparse(earlier).path)).write_text("spoilt")


def price_twice():
    """Into a `tranche_prices` that lacks most of today's columns, and has one of the user's."""
    spark.sql(f"CREATE NAMESPACE {RESULTS}")
    spark.sql(f"""
        CREATE TABLE {RESULTS}.tranche_prices USING {FORMAT} PARTITIONED BY (as_of)
        AS SELECT 'old' run_id, 0.5D price, 'checked' remark, DATE '{EARLIER}' as_of""")

    with pytest.warns(tranchery.TrancheryWarning, match="1 portfolio failed"):
        run(("p", "empty"), output_catalog=RESULTS)
    assert {row.portfolio_id for row in stored("failures").collect()} == {"empty"}
    spark.conf.unset(LOG_TASKS)  # Tranchery then sets it, on a copy of the session.
    settings = spark.sql("SET").collect()
    results = run(output_catalog=RESULTS)
    assert spark.sql("SET").collect() == settings
    spark.conf.set(LOG_TASKS, 1)

    (row,) = stored("runs").collect()
    assert (row.run_id, row.status) == (results.run_id, "ok")
    assert f"{BOOK}.loans VERSION AS OF {version()}" in row.input_files
    assert stored("failures").count() == 0
    prices = stored("tranche_prices")
    assert_is_without_the_deleted_loan(prices)
    assert plain_rows(prices.select(results.tranche_prices.columns)) == plain_rows(results.tranche_prices)
    (old,) = spark.table(f"{RESULTS}.tranche_prices").where("run_id = 'old'").collect()
    assert (old.price, old.remark, old.expected_loss) == (0.5, "checked", None)


def write_during_a_run():
    """The portfolios are read first, and wait for a new loan to be committed."""
    reading, written, before = Path("reading").absolute(), Path("written").absolute(), version()

    @sql.udf
    def waiting(_):
        reading.touch()
        while not written.exists():
            time.sleep(0.1)
        return "p"

    with ThreadPoolExecutor(1) as thread:
        results = thread.submit(run, spark.range(1, numPartitions=1).select(waiting("id").alias("portfolio_id")))
        while not reading.exists() and not results.done():
            time.sleep(0.1)
        try:
            spark.sql(f"INSERT INTO {BOOK}.loans VALUES ('late', 500, 0.3, 40, DATE '{DAY}')")
        finally:
            written.touch()
    assert_is_without_the_deleted_loan(results.result().tranche_prices)
    assert f"{BOOK}.loans VERSION AS OF {before}" in results.result().runs.first().input_files
    spark.sql(f"DELETE FROM {BOOK}.loans WHERE as_of = '{DAY}' AND obligor_id = 'late'")


def refuse_a_strangers_table():
    spark.sql(f"CREATE NAMESPACE {PREFIX}theirs")
    spark.sql(f"CREATE TABLE {PREFIX}theirs.runs (batsman STRING) USING {FORMAT}")
    with pytest.raises(tranchery.InputError, match="theirs.runs lacks run_id or as_of"):
        run(output_catalog=f"{PREFIX}theirs")
    assert spark.sql(f"SHOW TABLES IN {PREFIX}theirs").where("NOT isTemporary").count() == 1


def fail_while_publishing():
    """A column that must be filled stops the run at `tranche_prices`. The date is then not complete."""
    spark.sql(f"DROP TABLE {RESULTS}.tranche_prices" + " PURGE" * (FORMAT == "iceberg"))
    spark.sql(f"CREATE TABLE {RESULTS}.tranche_prices (run_id STRING, as_of DATE, x INT NOT NULL) USING {FORMAT}")
    with pytest.raises(tranchery.RunError, match=f"cannot publish {DAY} .* run it again"):
        run(output_catalog=RESULTS)
    assert stored("runs").count() == 0


def save_the_job():
    Path("input").mkdir()
    Path("input/portfolios.csv").write_text("portfolio_id\np\n")
    TRANCHES.to_csv("input/tranches.csv", index=False)
    Path("job.json").write_text(json.dumps(JOB))


def check_the_submitted_run():
    (row,) = stored("runs").collect()
    assert row.spark_app_name == "submitted"
    assert_is_without_the_deleted_loan(stored("tranche_prices"))
    for table in DATA_TABLES:
        assert stored(table).where(f"run_id != '{row.run_id}'").count() == 0


warnings.simplefilter("error", tranchery.TrancheryWarning)
for step in STEPS:
    globals()[step]()
