"""Fixtures that any test may use."""

import os
import subprocess

import pytest
from processes import LAUNCHER, ROOT, finish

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
    finish(LAUNCHER, "--version")  # Builds it if the source has changed.
    return ROOT / "target" / "tranchery.jar"
