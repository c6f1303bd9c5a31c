"""Fixtures that any test may use."""

import os
import subprocess
from pathlib import Path

import pytest
from processes import LAUNCHER, ROOT, finish
from pyspark.sql import SparkSession

pytest_plugins = ["desk_results"]

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ.pop("SPARK_HOME", None)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def tranchery():
    """Runs the checkout's launcher with the given words, and returns the finished process."""
    return lambda *words: subprocess.run([LAUNCHER, *map(str, words)], capture_output=True, text=True, check=False)


@pytest.fixture(scope="session")
def jar():
    return Path(finish(LAUNCHER, "--jar").splitlines()[-1])  # Builds it if the source has changed.


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """One session for all tests in this process. Tranchery's jar is not on its class path."""
    settings = {
        "spark.ui.enabled": "false",
        "spark.driver.host": "127.0.0.1",
        # Quick to start. Vector code needs the compiler that this leaves out.
        "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dtranchery.kernels=scalar",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.streaming.fileSink.log.compactInterval": "2",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
        yield session
