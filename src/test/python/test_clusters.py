"""The packaged jar under PyPI's spark-submit, and on a standalone cluster on loopback."""

import os
import re
import sys

import psutil
import pytest
from books import results, staging, whole_run
from components import spark_environment, spark_home
from processes import LAUNCHER, ROOT, finish, output_of, started, wait_until

VERSIONS = ["4.3", "3.5"]
CASES = ROOT / "src" / "test" / "resources" / "cases"
AS_OF = "2026-12-18"
LARGE = 3000  # Portfolios: enough for several stages, and to kill an executor at work.


def command(version, name):
    return spark_home(version) / "bin" / name


@pytest.fixture(scope="module")
def book(request, tmp_path_factory):
    """For a number of portfolios: flags that read Parquet, fit and price, and the results of an embedded run."""
    folder = tmp_path_factory.mktemp("book")
    finish(LAUNCHER, "generate", "--output", folder / "input", "--portfolios", request.param)
    (folder / "job.json").write_text('{"models": [{"copula": "gaussian"}, {"copula": "double_t", "method": "lhp"}]}')
    flags = ["run", "--input", folder / "input", "--job", folder / "job.json"]
    finish(LAUNCHER, *flags, "--output", folder / "out")
    return flags, results(folder / "out")


@pytest.mark.parametrize(
    ("version", "book"),
    [("3.5", 40), *(pytest.param(version, LARGE, marks=pytest.mark.slow) for version in VERSIONS)],
    indirect=["book"],
)
def test_spark_submit_gives_the_embedded_results_and_keeps_its_settings(version, jar, book, tmp_path):
    flags, expected = book
    settings = ["--properties-file", ROOT / "conf" / "local.conf", "--master", "local[3]", "--name", "the desk's"]
    settings += ["--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer"]
    settings += ["--conf", "spark.eventLog.enabled=true", "--conf", f"spark.eventLog.dir={tmp_path}"]
    settings += ["--conf", "spark.eventLog.compress=false", "--conf", "spark.eventLog.rolling.enabled=false"]
    output = tmp_path / "out"

    printed = finish(
        command(version, "spark-submit"), *settings, jar, *flags, "--output", output, env=spark_environment(version)
    )

    run = whole_run(output, "*")
    assert run["spark_version"].startswith(version)
    assert run["kernel"] == "vector"
    assert run["spark_app_name"] == "the desk's"
    assert '"spark.master":"local[3]"' in (tmp_path / run["spark_app_id"]).read_text()
    assert results(output) == expected
    assert " INFO " not in printed


@pytest.mark.parametrize("version", ["3.5", pytest.param("4.3", marks=pytest.mark.slow)])
def test_the_relocated_workbook_reader_runs_on_sparks_own_libraries(version, jar):
    folder = CASES.parent / "workbook"
    submit = [command(version, "spark-submit"), "--properties-file", ROOT / "conf" / "local.conf", jar]

    printed = finish(*submit, "validate", "--input", folder, exit_code=3, env=spark_environment(version))

    assert "portfolios.xlsx row 5: recovery is '650%'" in printed
    assert "2026-12-18: 2 portfolios checked; 1 would fail" in printed


@pytest.mark.slow
@pytest.mark.parametrize("version", VERSIONS)
def test_spark_submit_reads_csv_and_passes_on_the_exit_code(version, jar, tmp_path):
    case = CASES / "bad-rows"
    submit = [command(version, "spark-submit"), "--properties-file", ROOT / "conf" / "local.conf", jar]
    flags = ["run", "--input", case / "input", "--job", case / "job.json", "--output", tmp_path]

    finish(*submit, *flags, exit_code=3, env=spark_environment(version))

    assert whole_run(tmp_path, AS_OF)["status"] == "too_many_failed"
    assert "good" in finish(*submit, "show", "--output", tmp_path, env=spark_environment(version))


@pytest.mark.slow
@pytest.mark.parametrize("version", VERSIONS)
def test_the_s3_settings_from_aws_variables_reach_the_file_system(version, jar):
    """The dummy key names the connector of a made-up scheme, so it shows in the error and nothing is contacted."""
    env = spark_environment(version, AWS_ACCESS_KEY_ID="dummy-key", AWS_SECRET_ACCESS_KEY="dummy-secret")
    submit = [command(version, "spark-submit"), "--conf", "spark.hadoop.fs.mock.impl=${fs.s3a.access.key}", jar]

    assert "Class dummy-key not found" in finish(*submit, "show", "--output", "mock:///out", exit_code=2, env=env)


@pytest.fixture
def cluster(tmp_path):
    """A master and a worker with two cores: the master's address and the worker's process."""
    env = spark_environment("4.3", SPARK_MASTER_OPTS="-Dspark.master.rest.enabled=false")
    daemon = [command("4.3", "spark-class")]
    ports = ["--host", "127.0.0.1", "--port", 0, "--webui-port", 0]
    log = tmp_path / "cluster.log"
    with (
        log.open("w") as file,
        started(*daemon, "org.apache.spark.deploy.master.Master", *ports, env=env, stdout=file) as master,
    ):
        address = wait_until(lambda: re.search(r"spark://127\.0\.0\.1:[1-9]\d+", log.read_text()), master)[0]
        size = ["--cores", 2, "--memory", "4g", "--work-dir", tmp_path / "work"]
        daemon += ["org.apache.spark.deploy.worker.Worker", *ports, *size, address]
        with started(*daemon, env=env, stdout=file) as worker:
            yield address, psutil.Process(worker.pid)


@pytest.mark.slow
@pytest.mark.parametrize("book", [LARGE], indirect=True)
def test_an_executor_killed_in_mid_task_costs_no_row_and_doubles_none(jar, book, cluster, tmp_path):
    (flags, expected), (address, worker) = book, cluster
    settings = ["--properties-file", ROOT / "conf" / "standalone.conf", "--master", address]
    settings += ["--executor-cores", 1, "--conf", "spark.ui.enabled=false"]
    output = tmp_path / "out"

    def writing_executor():
        for executor in worker.children():
            if any("/staged/" in file.path for file in executor.open_files()):
                return executor
        return None

    submit = [command("4.3", "spark-submit"), *settings, jar, *flags, "--output", output]
    with started(*submit, env=spark_environment("4.3")) as driver:
        wait_until(writing_executor, driver).kill()
        printed = output_of(driver)

    assert "ExecutorLostFailure" in printed
    assert results(output) == expected
    run = whole_run(output, "*")
    assert (run["portfolios"], run["failed_portfolios"], run["tasks"]) == (LARGE, 0, 2 * LARGE)
    assert not staging(output)


IN_A_SESSION = """
import sys
import pandas as pd, pytest, tranchery
from books import assert_same_digits
from pyspark.sql import SparkSession

master, book, job, expected, scratch = sys.argv[1:]
settings = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1"}
spark = SparkSession.builder.master(master).config(map=settings).getOrCreate()
pools = spark.read.parquet(f"{book}/portfolios.parquet")
tables = {"portfolios": pools, "market": pd.read_parquet(f"{book}/market.parquet")}
with pytest.raises(tranchery.InputError, match="give --scratch"):
    tranchery.run(**tables, job=job)
assert_same_digits(tranchery.run(**tables, job=job, scratch=scratch), tranchery.read(expected))
"""


@pytest.mark.slow
@pytest.mark.parametrize("book", [40], indirect=True)
def test_python_sends_the_jar_to_the_executors_of_a_live_session(book, cluster, tmp_path):
    (_, _, folder, _, job), _ = book
    env = spark_environment("4.3")
    env["PYTHONPATH"] += os.pathsep + os.path.dirname(__file__)

    finish(sys.executable, "-c", IN_A_SESSION, cluster[0], folder, job, job.with_name("out"), tmp_path, env=env)
