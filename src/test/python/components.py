"""The real Spark releases, connectors and servers of the tests, fetched into the environment when first wanted."""

import os
import sys
from pathlib import Path

import pyspark
from processes import ROOT, finish

ENVIRONMENT = Path(sys.prefix)
PIP = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
COPY_DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"


def spark_home(version):
    if version == "4.1" and not (ENVIRONMENT / "spark4" / "pyspark").is_dir():
        finish(sys.executable, *PIP, "--no-deps", "pyspark==4.1.4", "--target", ENVIRONMENT / "spark4")
    homes = {"3.5": ENVIRONMENT / "spark3" / "pyspark", "4.1": ENVIRONMENT / "spark4" / "pyspark"}
    return Path(pyspark.__file__).parent if version == "4.3" else homes[version]


def spark_environment(version, **more):
    """For spark-submit of that release, and for a Python that imports its PySpark and the checkout's package."""
    path = os.pathsep.join(map(str, [spark_home(version).parent, ROOT / "src" / "main" / "python"]))
    return os.environ | {"SPARK_HOME": str(spark_home(version)), "PYTHONPATH": path, **more}


def connector(profile):
    """The jars of a profile of .ci/connectors.xml, separated by commas."""
    folder = ENVIRONMENT / "connectors" / profile
    options = [f"-P{profile}", "-DincludeScope=runtime", f"-DoutputDirectory={folder}"]
    if not folder.is_dir():
        finish("mvn", "-B", "-q", "-f", ROOT / ".ci" / "connectors.xml", *options, COPY_DEPENDENCIES)
    return ",".join(map(str, sorted(folder.glob("*.jar"))))


def moto_server():
    home = ENVIRONMENT / "moto"
    if not (home / "bin" / "moto_server").exists():
        finish(sys.executable, "-m", "venv", home)
        finish(home / "bin" / "python", *PIP, "moto[server]==5.2.7")
    return home / "bin" / "moto_server"
