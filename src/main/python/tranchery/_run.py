"""Runs a job on DataFrames or files."""

from __future__ import annotations

import difflib
import functools
import json
import os
import re
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd
import pyarrow.parquet

from tranchery._errors import InputError, TrancheryWarning
from tranchery._folder import OutputFolder
from tranchery._pandas import arrow_table
from tranchery._results import PathName, Results, count, iso_date

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

    Table: TypeAlias = DataFrame | pd.DataFrame | PathName

_PATH_OPTIONS = ("input", "job", "output", "scratch")


def run(
    *,
    portfolios: Table | None = None,
    obligors: Table | None = None,
    market: Table | None = None,
    tranches: Table | None = None,
    models: Sequence[Mapping[str, Any]] | None = None,
    as_of: str | date | None = None,
    spark: SparkSession | None = None,
    **more: Any,
) -> Results:
    """Calibrates and prices a book, with the checks and digits of the `run` command.

    Each input table, those in `more` too, is a Spark or pandas DataFrame, or the path of a file or folder. `more` also
    takes every key of the job file, such as `risk={"levels": [0.99]}`; a whole `job`, as a dict or a path; and every
    flag of the command, such as `input`, `output`, `output_catalog`, `from_` and `to`.

    The results are Spark DataFrames if any input is one, or is a catalog's table, and otherwise pandas DataFrames.
    Bad input raises `InputError`. Portfolios that fail are in `.failures`, and give a `TrancheryWarning`.
    """
    from tranchery import _spark  # Importing PySpark is slow, and `read` does not need it.

    named = {"portfolios": portfolios, "obligors": obligors, "market": market, "tranches": tranches}
    arguments = {**named, "models": models, "as_of": as_of, **more}
    arguments = {name: _from_pandas_on_spark(value) for name, value in arguments.items() if value is not None}
    frames = [value for value in arguments.values() if _is_spark_frame(value)]
    session = _spark.session(spark or (frames[0].sparkSession if frames else None))
    if any(".connect." in type(frame).__module__ for frame in frames):
        raise InputError("a DataFrame is of a Spark Connect session, which Tranchery cannot read")
    bridge = _spark.bridge(session)

    with _spark.python_errors(bridge):
        request = _Request(bridge, arguments, _spark.arguments_for_flags(bridge))
        try:
            done = bridge.run(request.build())
        except KeyboardInterrupt:  # PySpark cancels the jobs that are running, but the JVM would start the next.
            bridge.cancel()
            raise
        finally:
            request.uploads.close()
        messages = list(done.warnings())
        if failed := done.failedPortfolios():
            messages.append(f"{count(failed, 'portfolio')} failed in run {done.runId()}; see .failures")
        results = _as_spark(session, bridge, done) if frames or bridge.readCatalog(done) else _as_pandas(bridge, done)
    for message in messages:
        warnings.warn(message, TrancheryWarning, stacklevel=2)
    return results


class _Request:
    """Sorts the arguments into tables, job keys and options, by the jar's own lists of them."""

    def __init__(self, bridge: Any, arguments: dict[str, Any], flags: dict[str, str]) -> None:
        self._bridge = bridge
        self._paths_are_local = bridge.pathsAreLocal()
        tables, keys = list(bridge.inputTables()), list(bridge.jobKeys())
        for name in arguments.keys() - {*tables, *keys, *flags}:
            nearest = difflib.get_close_matches(name, [*tables, *keys, *flags], 1)
            advice = f"did you mean {nearest[0]!r}?" if nearest else f"it takes {', '.join([*tables, *keys, *flags])}"
            raise TypeError(f"run() got an unexpected keyword argument {name!r}; {advice}")
        self._tables = {name: value for name, value in arguments.items() if name in tables}
        self._job = {name: value for name, value in arguments.items() if name in keys}
        self._options = {flags[name]: value for name, value in arguments.items() if name in flags}
        if isinstance(self._options.get("job"), Mapping):
            self._job = {**self._options.pop("job"), **self._job}
        self._options = {
            flag: self._path(value) if flag in _PATH_OPTIONS else iso_date(value)
            for flag, value in self._options.items()
        }
        self.uploads = bridge.newScratch(self._options.get("scratch"))

    def build(self) -> Any:
        request = self._bridge.newRun()
        for flag, value in self._options.items():
            request = request.withOption(flag, value)
        if self._job:
            request = request.withJob(json.dumps(self._with_absolute_files(), default=_json_value, indent=1))
        for name, table in self._tables.items():
            if _is_spark_frame(table):
                request = request.withTable(name, table._jdf)
            elif isinstance(table, pd.DataFrame):
                request = request.withFile(name, self._upload(name, table))
            elif isinstance(table, str | os.PathLike):
                request = request.withFile(name, self._path(table))
            else:
                raise TypeError(f"{name} must be a Spark or pandas DataFrame, or a path, not {type(table).__name__}")
        return request

    def _path(self, path: PathName) -> str:
        """The JVM keeps the working directory that it started in, which a notebook may have left."""
        text = os.fspath(path)
        is_local = text and self._paths_are_local and not re.match(r"\w\w+:/", text)
        return os.path.abspath(os.path.expanduser(text)) if is_local else text

    def _with_absolute_files(self) -> dict[str, Any]:
        inputs = self._job.get("inputs")
        if "input" in self._options or not isinstance(inputs, Mapping):
            return self._job
        located = {
            name: {**keys, "file": self._path(keys["file"])}
            for name, keys in inputs.items()
            if isinstance(keys, Mapping) and isinstance(keys.get("file"), str | os.PathLike)
        }
        return {**self._job, "inputs": {**inputs, **located}}

    def _upload(self, name: str, frame: pd.DataFrame) -> str:
        """As a Parquet file, so that its types and digits are kept."""
        with tempfile.TemporaryDirectory() as folder:
            pyarrow.parquet.write_table(arrow_table(name, frame), Path(folder, name))
            return str(self._bridge.upload(str(Path(folder, name)), self.uploads))


def _json_value(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, date | os.PathLike):
        return iso_date(value)
    if hasattr(value, "tolist"):  # NumPy's and pandas' numbers and arrays.
        return value.tolist()
    raise InputError(f"the job holds a {type(value).__name__}, but takes only numbers, text, lists and dicts")


def _is_spark_frame(value: object) -> bool:
    return type(value).__module__.startswith("pyspark.sql") and type(value).__name__ == "DataFrame"


def _from_pandas_on_spark(value: Any) -> Any:
    if not type(value).__module__.startswith("pyspark.pandas.frame"):
        return value
    return (value.reset_index() if any(value.index.names) else value).to_spark()


def _as_spark(session: SparkSession, bridge: Any, done: Any) -> Results:
    from pyspark.sql import DataFrame

    from tranchery import _spark

    def table(name: str) -> DataFrame:
        return DataFrame(done.table(name), session)

    def draw(day: str, portfolios: list[str]) -> bytes:
        with _spark.python_errors(bridge):
            return bytes(bridge.report(done, day, portfolios))

    return Results({name: functools.partial(table, name) for name in bridge.resultTables()}, draw, done.close)


def _as_pandas(bridge: Any, done: Any) -> Results:
    """From a local copy of the files, so the results no longer need the session."""
    copy = tempfile.mkdtemp(prefix="tranchery-")
    folder = OutputFolder(copy)
    remove = weakref.finalize(folder, shutil.rmtree, copy, ignore_errors=True)
    try:
        bridge.download(done, copy)
    finally:
        done.close()
    return folder.results(folder.complete_dates(), remove)
