"""Real Iceberg and Delta tables, in and out. The steps are in catalog_scenario.py."""

import shlex
import sys
from pathlib import Path

import pytest
from components import connector, spark_environment, spark_home
from processes import finish

SCENARIO = Path(__file__).with_name("catalog_scenario.py")
PREFIXES = {"iceberg": "risk.", "delta": ""}


def options(table_format, version, folder):
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dtranchery.kernels=scalar",
        "spark.sql.shuffle.partitions": 1,
        "spark.sql.sources.partitionOverwriteMode": "dynamic",  # Under which an empty result would clear nothing.
    }
    if table_format == "iceberg":
        settings |= {
            "spark.sql.extensions": "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
            "spark.sql.catalog.risk": "org.apache.iceberg.spark.SparkCatalog",
            "spark.sql.catalog.risk.type": "hadoop",
            "spark.sql.catalog.risk.warehouse": folder / "warehouse",
        }
    else:
        settings |= {
            "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
            "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
            "spark.sql.catalogImplementation": "hive",  # A metastore in the working directory.
        }
    words = ["--master", "local[2]", "--jars", connector(f"{table_format}-{version}")]
    return words + [word for key, value in settings.items() for word in ("--conf", f"{key}={value}")]


def take_steps(table_format, version, folder, *steps):
    submit = shlex.join([*options(table_format, version, folder), "pyspark-shell"])
    env = spark_environment(version, PYSPARK_SUBMIT_ARGS=submit, PYSPARK_PYTHON=sys.executable)
    finish(sys.executable, SCENARIO, PREFIXES[table_format], table_format, *steps, cwd=folder, env=env)


@pytest.mark.slow
@pytest.mark.parametrize("version", ["3.5", "4.1"])
@pytest.mark.parametrize("table_format", PREFIXES)
def test_in_a_session_and_under_spark_submit(table_format, version, jar, tmp_path):
    faults = ["write_during_a_run", "refuse_a_strangers_table"]
    take_steps(table_format, version, tmp_path, "make_the_book", "price_twice", *faults, "save_the_job")
    submit = [spark_home(version) / "bin" / "spark-submit", *options(table_format, version, tmp_path)]
    flags = ["--input", "input", "--job", "job.json", "--as-of", "2026-12-18"]
    flags += ["--output-catalog", PREFIXES[table_format] + "results"]

    printed = finish(*submit, "--name", "submitted", jar, "run", *flags, cwd=tmp_path, env=spark_environment(version))

    assert "Tables are in the catalog" in printed
    take_steps(table_format, version, tmp_path, "check_the_submitted_run", "fail_while_publishing")
