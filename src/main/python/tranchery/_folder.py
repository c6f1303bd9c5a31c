"""Reads an output folder, `TABLE/as_of=DATE/part-N-RUN_ID.parquet`, with no JVM."""

import os
import re
import tempfile
import warnings
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.fs
import pyarrow.parquet

from tranchery import _launcher
from tranchery._errors import InputError, RunError, TrancheryWarning
from tranchery._results import PathName, Results, iso_date

_FORMAT_VERSION = 1
_PART = re.compile(r"part-\d{5,}-(\d{8}T\d{6}Z-[0-9a-f]{12})\.parquet")


def read(
    output: PathName, as_of: str | date | None = None, *, filesystem: pyarrow.fs.FileSystem | None = None
) -> Results:
    """The results that a run published for a date, by default the latest complete one, as pandas DataFrames.

    `output` is a local folder or an address that PyArrow knows, such as `s3://bucket/results`; or a path in
    `filesystem`. Every row is of the one run that the date's `runs` row names.
    """
    folder = OutputFolder(output, filesystem)
    dates = folder.complete_dates()
    if not dates:
        raise InputError(f"{folder} has no complete results; give the folder that was the output of a run")
    day = dates[-1] if as_of is None else iso_date(as_of)
    if day not in dates:
        held = f"it has only {dates[0]}" if len(dates) == 1 else f"its dates run from {dates[0]} to {dates[-1]}"
        raise InputError(f"{folder} has no complete results for {day}; {held}")
    if as_of is None and (later := [other for other in folder.moving_dates() if other > day]):
        message = f"{max(later)} is being published, or its run was killed; these are the results of {day}"
        warnings.warn(message, TrancheryWarning, stacklevel=2)
    return folder.results([day])


class OutputFolder:
    def __init__(self, location: PathName, filesystem: pyarrow.fs.FileSystem | None = None) -> None:
        self._typed = os.fspath(location)
        address = re.sub(r"^s3[an]://", "s3://", self._typed)
        if filesystem is not None:
            self._files, self._root = filesystem, re.sub(r"^\w+://", "", address)
        elif re.match(r"\w\w+:/", address):
            try:
                self._files, self._root = pyarrow.fs.FileSystem.from_uri(address)
            except pa.ArrowInvalid as error:
                raise InputError(f"cannot open {self}: {error}") from None
        else:
            self._files, self._root = pyarrow.fs.LocalFileSystem(), str(Path(address).expanduser().absolute())
        self._root = self._root.rstrip("/")

    def __str__(self) -> str:
        return self._typed

    def complete_dates(self) -> list[str]:
        return [day for day in self._dates("runs", "as_of=") if self._parts("runs", day)]

    def moving_dates(self) -> list[str]:
        stagings = [name for name in self._list("") if name.startswith("_staging-")]
        return [day for staging in stagings for day in self._dates(staging, "moving-")]

    def results(self, dates: Sequence[str], release: Callable[[], object] = lambda: None) -> Results:
        """Reads every table now, since a later run may replace the files."""
        pieces: dict[str, list[pa.Table]] = {}
        run_ids = {}
        for day in dates:
            run_ids[day], parts = self._whole_run(day)
            for table, contents in parts.items():
                pieces.setdefault(table, []).extend(_dated(content, day) for content in contents)
        frames = {table: _frame(contents) for table, contents in pieces.items()}
        if (stored := frames["runs"]["format_version"].max()) > _FORMAT_VERSION:
            raise InputError(f"{self} is in format {stored}; this release reads up to format {_FORMAT_VERSION}")

        for table, column in (("tranche_prices", "prices"), ("failures", "failures")):
            if (found := len(frames.get(table, ()))) != (written := frames["runs"][column].sum()):
                raise RunError(f"{self} has {found:,} of the run's {written:,} rows of {table}; is it a partial copy?")

        def draw(day: str, portfolios: list[str]) -> bytes:
            if self._run_of(day) != run_ids[day]:
                raise RunError(f"the files of this run are no longer in {self}")
            return self._report(day, portfolios)

        return Results({table: _constant(frame) for table, frame in frames.items()}, draw, release)

    def _whole_run(self, day: str) -> tuple[str | None, dict[str, list[pa.Table]]]:
        """A run that replaces the date removes its `runs` file first, so that file is looked for again at the end."""
        run_id = self._run_of(day)
        try:
            parts = {
                table: [self._read(file) for file in files] for table, files in self._files_of(day, run_id).items()
            }
        except FileNotFoundError:
            parts = {}
        if "runs" not in parts or self._run_of(day) != run_id:
            raise RunError(f"another run replaced {day} while it was read; try again")
        return run_id, parts

    def _report(self, day: str, portfolios: list[str]) -> bytes:
        with tempfile.TemporaryDirectory() as work:
            output = self._root
            if not isinstance(self._files, pyarrow.fs.LocalFileSystem):  # The launcher has no connectors.
                output = f"{work}/output"
                for file in (file for files in self._files_of(day, self._run_of(day)).values() for file in files):
                    Path(output, file).parent.mkdir(parents=True, exist_ok=True)
                    with self._files.open_input_stream(f"{self._root}/{file}") as stream:
                        Path(output, file).write_bytes(stream.read())
            flags = [f"--output=file:{output}", f"--as-of={day}", f"--html={work}/report.html"]
            _launcher.call("report", *flags, *(f"--portfolio={each}" for each in portfolios))
            return Path(work, "report.html").read_bytes()

    def _files_of(self, day: str, run_id: str | None) -> dict[str, list[str]]:
        tables = [name for name in self._list("") if re.fullmatch(r"[a-z][a-z0-9_]*", name)]
        found = {table: [file for file, run in self._parts(table, day) if run == run_id] for table in tables}
        return {table: files for table, files in found.items() if files}

    def _run_of(self, day: str) -> str | None:
        parts = self._parts("runs", day)
        return parts[-1][1] if parts else None

    def _parts(self, table: str, day: str) -> list[tuple[str, str]]:
        """The product's files in a partition, each with its run."""
        partition = f"{table}/as_of={day}"
        return [(f"{partition}/{name}", part[1]) for name in self._list(partition) if (part := _PART.fullmatch(name))]

    def _dates(self, folder: str, prefix: str) -> list[str]:
        return [name[len(prefix) :] for name in self._list(folder) if re.fullmatch(prefix + r"\d{4}-\d\d-\d\d", name)]

    def _list(self, folder: str) -> list[str]:
        selector = pyarrow.fs.FileSelector(f"{self._root}/{folder}".rstrip("/"), allow_not_found=True)
        try:
            return sorted(entry.base_name for entry in self._files.get_file_info(selector))
        except NotADirectoryError:
            return []

    def _read(self, file: str) -> pa.Table:
        with self._files.open_input_file(f"{self._root}/{file}") as stream:
            return pyarrow.parquet.ParquetFile(stream).read()


def _dated(table: pa.Table, day: str) -> pa.Table:
    return table.append_column("as_of", pa.repeat(pa.scalar(date.fromisoformat(day)), len(table)))


def _frame(pieces: list[pa.Table]) -> pd.DataFrame:
    """In one order, however the work was split. The rows of one task keep the order in which it wrote them."""
    table = pa.concat_tables(pieces)
    keys = [name for name in ("as_of", "portfolio_id", "model") if name in table.column_names]
    return table.sort_by([(key, "ascending") for key in keys]).to_pandas(date_as_object=False)


def _constant(frame: pd.DataFrame) -> Callable[[], pd.DataFrame]:
    return lambda: frame
