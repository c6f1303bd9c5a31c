"""Times whole runs of the slow books, by the task_seconds that each run records."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import jmh
import slow_books
from pyarrow import parquet
from tables import Row, duration, figure
from workspace import ROOT, WORK, CommandError, output_of, progress

HEADER = ("Book", "Version", "`task_seconds`", "Rows with a warning", "Time ÷ ours")

WRITTEN = WORK / "slow-books"
OUTPUT = WORK / "out"
BOOKS = {"many-factors": ROOT / "src/test/resources/cases/many-factors"} | {
    name: WRITTEN / name for name in slow_books.NAMES
}


@dataclass(frozen=True)
class Version:
    label: str
    tree: Path = ROOT
    java_options: str = ""

    def run(self, *options: str | Path, limit: int | None = None) -> None:
        shutil.rmtree(OUTPUT, ignore_errors=True)
        settings = (f"TRANCHERY_JAVA_OPTS={self.java_options}", "TRANCHERY_HEAP=2g")
        cores = f"local[{len(os.sched_getaffinity(0))}]"
        launcher = self.tree / "jobs/tranchery"
        output_of("env", *settings, launcher, "run", *options, "--output", OUTPUT, "--master", cores, limit=limit)


def versions(commits: list[str], with_scalar: bool) -> list[Version]:
    """This checkout first. Each runs the sample, which builds its jar and saves its class archive."""
    every = [Version("**Tranchery**"), *(Version(f"Tranchery at {name}", jmh.tree_of(name)) for name in commits)]
    for version in every:
        progress(f"Running the sample in {version.tree}")
        version.run("--input", version.tree / "data-samples/mbs", "--job", version.tree / "jobs/mbs.json")
    return every + [Version("Tranchery, scalar kernels", ROOT, jmh.SCALAR_KERNELS)] * with_scalar


def _task_seconds() -> float:
    (runs,) = OUTPUT.glob("runs/*/*.parquet")
    return float(parquet.ParquetFile(runs).read(["task_seconds"])[0][0].as_py())


def _warnings() -> int:
    """Over all of the output's tables."""
    files = (parquet.ParquetFile(path) for path in OUTPUT.glob("[a-z]*/as_of=*/*.parquet"))
    columns = (file.read(["warning"])[0] for file in files if "warning" in file.schema_arrow.names)
    return sum(len(column) - column.null_count for column in columns)


def rows(names: list[str], compared: list[Version], limit: int) -> Iterator[Row]:
    slow_books.write(WRITTEN)
    for name in names:
        options = ("--input", BOOKS[name] / "input", "--job", BOOKS[name] / "job.json", "--as-of", slow_books.AS_OF)
        ours = None
        for version in compared:
            is_ours = version is compared[0]
            start = (f"`{name}`" if is_ours else "", version.label)
            try:
                version.run(*options, limit=limit)
            except subprocess.TimeoutExpired:
                yield *start, f"not done in {limit} s of wall time", "", ""
                continue
            except CommandError:
                yield *start, "**failed**", "", ""
                continue
            seconds = _task_seconds()
            yield *start, duration(seconds), f"{_warnings():,}", figure(seconds / ours) if ours else ""
            ours = seconds if is_ours else ours
