"""Measures Tranchery beside its peers and prints Markdown. docs/performance.md has the method."""

import argparse
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

import arithmetic_limit
import book_table
import jmh
import kernel_table
import quantlib_peer
import whole_job
from kernels import KERNELS
from tables import Row, markdown
from timing import EFFORT, UnavailableError
from workspace import ROOT, WORK, CommandError, on_cores, output_of

GROUPS = {"kernels": list(KERNELS), "books": list(book_table.BOOKS)}
NAMES = (*GROUPS, "limit", "job", *KERNELS, *book_table.BOOKS)


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = [output_of("java", "--version").splitlines()[0]]
    versions += [f"{package} {metadata.version(package)}" for package in ("FinancePy", "SciPy")]
    versions.append(f"ORE {metadata.version('open-source-risk-engine')}")
    try:
        versions.append(f"QuantLib {quantlib_peer.version()}")
    except UnavailableError:
        versions.append("no QuantLib")
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores; {', '.join(versions)}."


def _print(header: Row, rows: Iterable[Row]) -> None:
    print()
    for line in markdown(header, rows):
        print(line, flush=True)


def _commits(against: list[str]) -> list[str]:
    return [other for other in against if other not in (kernel_table.PEERS, kernel_table.SCALAR)]


def _print_kernels(names: list[str], against: list[str]) -> None:
    """A kernel that breaks does not cost the others their run."""
    broken = []

    def rows() -> Iterator[Row]:
        for name in names:
            try:
                yield from kernel_table.rows(name, against)
            except CommandError as cause:
                broken.append(name)
                yield kernel_table.not_measured(KERNELS[name].title, cause)

    # Builds before the pinning, with every core.
    for tree in [ROOT, *map(jmh.tree_of, _commits(against))]:
        jmh.classpath(tree)
    with on_cores(1):
        _print(kernel_table.HEADER, rows())
    if broken:
        raise CommandError(f"not measured: {', '.join(broken)}")


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        default=["kernels"],
        metavar="NAME",
        help=f"kernels (the default), or some of them: {', '.join(KERNELS)}; "
        f"books, or some of them: {', '.join(book_table.BOOKS)}; "
        "limit, for H beside the core's peak rate; job, for whole runs on many pools",
    )
    parser.add_argument(
        "--against",
        action="append",
        metavar="COMMIT",
        help="compare with a commit, with `scalar` or with `peers` (the default); may be repeated",
    )
    for flag, default, meaning in [
        ("--rounds", EFFORT.rounds, "the rounds of 0.1 s that a kernel's time is the best of"),
        ("--warm-up", EFFORT.warm_up_seconds, "the seconds that each of our kernels runs before it is timed"),
        ("--time-limit", 120, "the wall seconds after which a book's run is ended"),
        ("--pools", 50_000, "the smaller book of `job`"),
    ]:
        parser.add_argument(flag, type=int, default=default, metavar="N", help=f"{meaning} (default: %(default)s)")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in NAMES]:
        parser.error(f"no benchmark is called {unknown[0]}; choose from {', '.join(NAMES)}")
    if min(options.rounds, options.warm_up, options.time_limit) < 1:
        parser.error("--rounds, --warm-up and --time-limit must be at least 1")
    if options.pools < 1000:
        parser.error("--pools must be at least 1000, or start-up hides the work")
    if sys.platform != "linux":
        parser.error("pinning to a core needs Linux")
    return options


def main() -> None:
    options = _options()
    EFFORT.rounds, EFFORT.warm_up_seconds = options.rounds, options.warm_up
    names = list(dict.fromkeys(name for given in options.names for name in GROUPS.get(given, [given])))
    against = options.against or [kernel_table.PEERS]

    WORK.mkdir(parents=True, exist_ok=True)
    print(_machine())
    if kernels := [name for name in names if name in KERNELS]:
        _print_kernels(kernels, against)
    if "limit" in names:
        jmh.classpath(ROOT)
        with on_cores(1):
            _print(arithmetic_limit.HEADER, arithmetic_limit.rows())
    if books := [name for name in names if name in book_table.BOOKS]:
        versions = book_table.versions(_commits(against), kernel_table.SCALAR in against)
        _print(book_table.HEADER, book_table.rows(books, versions, options.time_limit))
    if "job" in names:
        _print(whole_job.HEADER, whole_job.rows(options.pools))


if __name__ == "__main__":
    try:
        main()
    except CommandError as error:
        sys.exit(f"error: {error}")
