"""Finds or starts a Spark session, and loads the jar into its JVM."""

import contextlib
import keyword
import os
import re
import shutil
import sys
from collections.abc import Iterator
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark import SparkContext
from pyspark.sql import SparkSession

from tranchery import _launcher
from tranchery._errors import InputError, RunError

_BRIDGE = "org.tranchery.session.PythonBridge"
_CONNECT = (
    "Tranchery cannot run over Spark Connect, since it needs the driver's JVM. Use a classic session (on Databricks, "
    "compute in dedicated access mode). Or submit the jar, with input tables named under the job key inputs: "
    'spark-submit "$(tranchery --jar)" run --job job.json --output-catalog NAME. '
    "For pandas DataFrames, call tranchery.run in a Python process that has no Connect session."
)

# By gateway: one JVM may outlive several contexts, and its classes are loaded once.
_loaders: dict[Any, Any] = {}


def session(given: Any | None) -> SparkSession:
    """The session given, else the running one, else a new local one that is left running for the next call."""
    found = given or _connect_session() or SparkSession.getActiveSession()
    if ".connect." in type(found).__module__ or (found is None and os.environ.get("SPARK_REMOTE")):
        raise InputError(_CONNECT)
    if found is None:
        configured = SparkContext._active_spark_context is not None or "PYSPARK_GATEWAY_PORT" in os.environ
        return SparkSession.builder.getOrCreate() if configured else _start()
    if found.sparkContext._jsc is None:
        raise InputError("the Spark session has been stopped; start another")
    return found


def _connect_session() -> Any | None:
    connect = sys.modules.get("pyspark.sql.connect.session")
    return connect and (connect.SparkSession.getActiveSession() or connect.SparkSession._default_session)


def _start() -> SparkSession:
    """With the launcher's settings, unless PYSPARK_SUBMIT_ARGS names a master of its own."""
    java = os.path.join(os.environ["JAVA_HOME"], "bin", "java") if os.environ.get("JAVA_HOME") else "java"
    if not shutil.which(java):
        raise RunError(f"cannot find {java}; install Java 17 or later, or set JAVA_HOME")
    builder = SparkSession.builder.appName("tranchery")
    if "--master" not in os.environ.get("PYSPARK_SUBMIT_ARGS", ""):
        lines = (_launcher.HOME / "conf" / "local.conf").read_text(encoding="utf-8")
        builder = builder.config(map=dict(re.findall(r"^(spark\.\S+)\s+(.*\S)", lines, re.MULTILINE)))
        for key, value in {
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.driver.host": "127.0.0.1",
            "spark.driver.memory": os.environ.get("TRANCHERY_HEAP") or _half_the_memory(),
            "spark.log.level": "ERROR",
            "spark.ui.showConsoleProgress": "false",
        }.items():
            builder = builder.config(key, value)
    return builder.getOrCreate()


def _half_the_memory() -> str:
    if not hasattr(os, "sysconf"):
        return "2g"
    return f"{os.sysconf('SC_PAGE_SIZE') * os.sysconf('SC_PHYS_PAGES') >> 21}m"


def bridge(spark: SparkSession) -> Any:
    """A new PythonBridge on the session. The jar is sent to the executors once for each context."""
    context: Any = spark.sparkContext
    gateway, java = context._gateway, context._jvm.java
    if gateway not in _loaders:
        _loaders[gateway] = _loader(gateway, java)
    if not re.search(r"/tranchery[^/]*\.jar$", context._jsc.sc().listJars().mkString("\n"), re.MULTILINE):
        context._jsc.addJar(_launcher.jar().as_uri())
    arguments = gateway.new_array(java.lang.Object, 1)
    arguments[0] = spark._jsparkSession
    return _loaders[gateway].loadClass(_BRIDGE).getConstructors()[0].newInstance(arguments)


def _loader(gateway: Any, java: Any) -> Any:
    """It asks Spark's loader first, so a jar that the session was started with is the one that runs."""
    if (version := java.lang.System.getProperty("java.specification.version")) and float(version) < 17:
        raise RunError(f"Spark runs on Java {version}, but Tranchery needs Java 17 or later")
    parent = java.lang.Thread.currentThread().getContextClassLoader()
    other = parent.getResource("org/tranchery/Tranchery.class")
    if other is not None and parent.getResource(_BRIDGE.replace(".", "/") + ".class") is None:
        raise RunError(f"the session was started with an earlier Tranchery ({other.getPath()}); start it without")
    urls = gateway.new_array(java.net.URL, 1)
    urls[0] = java.io.File(str(_launcher.jar())).toURI().toURL()
    return java.net.URLClassLoader(urls, parent)


@contextlib.contextmanager
def python_errors(bridge: Any) -> Iterator[None]:
    """Turns what the bridge throws into the package's exceptions, with no Java stack trace."""
    try:
        yield
    except Py4JJavaError as error:
        thrown = error.java_exception
        if thrown.getClass().getName() != _BRIDGE + "$Stopped":
            raise
        message = thrown.getMessage()
        raise (InputError if thrown.isMistake() else RunError)(message + _spelling(message, bridge)) from None


def arguments_for_flags(bridge: Any) -> dict[str, str]:
    """Each flag of the run command, by its argument's name."""
    return {flag.replace("-", "_") + "_" * keyword.iskeyword(flag): flag for flag in bridge.options()}


def _spelling(message: str, bridge: Any) -> str:
    """The messages are the command line's, and name its flags."""
    named = re.findall(r"--([a-z-]+)", message)
    arguments = [argument for argument, flag in arguments_for_flags(bridge).items() if flag in named]
    return f"\nIn Python, the flags are arguments: {', '.join(arguments)}." if arguments else ""
