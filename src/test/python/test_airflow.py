"""jobs/tranchery_dag.py, run by `airflow dags test` against the jar and a real spark-submit."""

import json
import multiprocessing
import os
import runpy
import shutil
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from books import DATES, rows, whole_run, write_book
from processes import ROOT, finish, started, wait_until
from pyspark.sql import SparkSession

BIN = Path(sys.executable).parent

# Notes each attempt. The first ones, as many as SILENT_ATTEMPTS, end as a broken run does in standalone cluster mode.
SPARK_SUBMIT = """#!/bin/sh
echo "attempt $*" >>"$ATTEMPTS"
[ "$(wc -l <"$ATTEMPTS")" -gt "$SILENT_ATTEMPTS" ] || exit 0
PATH=${PATH#*:} exec spark-submit "$@"
"""


@pytest.fixture(scope="module")
def airflow(tmp_path_factory):
    home = tmp_path_factory.mktemp("airflow")
    (home / "bin").mkdir()
    (home / "bin" / "spark-submit").write_text(SPARK_SUBMIT)
    (home / "bin" / "spark-submit").chmod(0o755)
    env = os.environ | {
        "PATH": f"{home / 'bin'}:{BIN}:{os.environ['PATH']}",
        "AIRFLOW_HOME": str(home),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "jobs"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "1",
        "AIRFLOW_CONN_SPARK_DEFAULT": json.dumps({"conn_type": "spark", "host": "local[2]"}),
    }
    finish(BIN / "airflow", "db", "migrate", env=env)
    return env


@pytest.fixture
def desk(airflow, jar, tmp_path):
    class Desk:
        input = tmp_path / "the input"
        output = tmp_path / "the output"
        dag = (BIN / "airflow", "dags", "test", "tranchery")

        def environment(self, silent_attempts=0, **more):
            settings = {"jar": jar, "input": self.input, "output": self.output, "job": self.input / "job.json"}
            settings |= {"spark_conf": ROOT / "conf" / "local.conf", **more}
            return airflow | {
                "AIRFLOW_VAR_TRANCHERY": json.dumps(settings, default=str),
                "ATTEMPTS": str(tmp_path / "attempts"),
                "SILENT_ATTEMPTS": str(silent_attempts),
            }

        def attempts(self):
            return (tmp_path / "attempts").read_text().splitlines()

    return Desk()


def test_a_past_date_waits_for_its_inputs_and_a_broken_run_is_retried(desk, tmp_path):
    write_book(desk.input)
    ready = desk.input / "market" / f"as_of={DATES[3]}" / "_SUCCESS"
    ready.unlink()
    log = tmp_path / "log"
    env = desk.environment(silent_attempts=1)
    with log.open("w") as file, started(*desk.dag, f"{DATES[3]}T18:00", env=env, stdout=file) as process:
        wait_until(lambda: "Rescheduling task" in log.read_text(), process)
        assert not (tmp_path / "attempts").exists()
        ready.touch()
        assert process.wait(600) == 0, log.read_text()
    assert len(desk.attempts()) == 2
    assert rows(desk.output, "runs") == [whole_run(desk.output, DATES[3])]


@pytest.mark.slow
def test_too_many_failures_alert_with_their_cause_and_no_retry(desk):
    write_book(desk.input, recovery=65)
    printed = finish(*desk.dag, "--conf", json.dumps({"as_of": DATES[5]}), env=desk.environment(), exit_code=1)
    assert f"{DATES[5]}: 1 of 2 portfolios failed in run" in printed
    assert "'second', model None" in printed
    assert len(desk.attempts()) == 1
    assert whole_run(desk.output, DATES[5])["status"] == "too_many_failed"


@pytest.mark.slow
def test_a_manual_run_takes_the_day_and_passes_with_few_enough_failures(desk):
    write_book(desk.input, recovery=65)
    days = [datetime.now(UTC).date()]
    days.append(days[0].fromordinal(days[0].toordinal() + 1))  # In case midnight passes.
    market = desk.input / "market"
    for source, day in zip(DATES, days, strict=False):
        if not (market / f"as_of={day}").exists():
            (market / f"as_of={source}").rename(market / f"as_of={day}")
    finish(*desk.dag, env=desk.environment(max_failed=0.5))
    (partition,) = (desk.output / "runs").iterdir()
    assert partition.name in [f"as_of={day}" for day in days]
    assert whole_run(desk.output, "*")["status"] == "within_max_failed"


@pytest.mark.slow
def test_bad_input_fails_at_once(desk):
    write_book(desk.input)
    (desk.input / "job.json").write_text('{"models": [{"copula": "gausian"}]}')
    printed = finish(*desk.dag, DATES[0], env=desk.environment(), exit_code=1)
    assert "Bad input" in printed
    assert "gausian" in printed
    assert len(desk.attempts()) == 1
    assert not desk.output.exists()


@pytest.fixture(scope="module")
def apart():
    """Calls a function in another process: Spark's JVM and Airflow's logging would outlive a test in this one."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as process:
        yield lambda *call: process.submit(*call).result()


def write_markets(folder):
    settings = {"spark.ui.enabled": False, "spark.driver.host": "127.0.0.1"}
    with SparkSession.builder.master("local[1]").config(map=settings).getOrCreate() as spark:
        quotes = spark.sql(f"SELECT DATE'{DATES[0]}' as_of, 'm' market_id, 0.03D detachment, 0.2D base_correlation")
        quotes.write.partitionBy("as_of").parquet(f"{folder}/partitioned/market", mode="append")
        dynamic = quotes.write.option("partitionOverwriteMode", "dynamic").partitionBy("as_of")
        dynamic.parquet(f"{folder}/dynamic/market", mode="overwrite")
        quotes.drop("as_of").write.parquet(f"{folder}/direct/market/as_of={DATES[0]}")


def market_is_ready(env, folder, as_of):
    os.environ.update(env)
    return runpy.run_path(str(ROOT / "jobs" / "tranchery_dag.py"))["market_is_ready"](str(folder), as_of)


@pytest.fixture(scope="module")
def written_by_spark(apart, tmp_path_factory):
    """Input folders whose market tables Spark wrote, each in one of its ways."""
    folder = tmp_path_factory.mktemp("spark")
    apart(write_markets, folder)
    return folder


@pytest.mark.slow
def test_runs_on_a_table_that_spark_partitioned_and_adds_the_vector_module(desk, written_by_spark):
    write_book(desk.input)
    shutil.rmtree(desk.input / "market")
    shutil.copytree(written_by_spark / "partitioned" / "market", desk.input / "market")
    finish(*desk.dag, DATES[0], env=desk.environment(spark_conf=None))
    assert whole_run(desk.output, DATES[0])["status"] == "ok"
    for side in ("driver", "executor"):
        assert f"spark.{side}.defaultJavaOptions=--add-modules=jdk.incubator.vector" in desk.attempts()[0]


@pytest.mark.slow
def test_the_sensor_knows_when_spark_has_finished(airflow, apart, written_by_spark, tmp_path):
    folder = shutil.copytree(written_by_spark, tmp_path / "input")

    def ready(way, as_of=DATES[0]):
        return apart(market_is_ready, airflow, folder / way, date.fromisoformat(as_of))

    def written(way, seconds_ago):
        for file in (folder / way).rglob("part-*"):
            os.utime(file, (time.time() - seconds_ago,) * 2)

    assert ready("direct")
    assert ready("partitioned")
    assert not ready("partitioned", DATES[1])

    written("partitioned", 0)  # After the table's _SUCCESS, which is then an earlier job's.
    assert not ready("partitioned")

    assert not list((folder / "dynamic").rglob("_SUCCESS"))
    written("dynamic", 0)
    assert not ready("dynamic")
    written("dynamic", 180)
    assert ready("dynamic")
    (folder / "dynamic" / "market" / ".spark-staging-1").mkdir()
    assert not ready("dynamic")
