"""Where the benchmarks keep their files, and how they start other programs."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"


class CommandError(Exception):
    """A program failed; its output is already on standard error."""


def progress(message: str) -> None:
    """Standard output is kept for the tables."""
    print(message, file=sys.stderr, flush=True)


def output_of(*command: str | Path, stdin: str = "", folder: Path = ROOT, limit: float | None = None) -> str:
    """Past the limit, in seconds, it ends the program and raises TimeoutExpired."""
    done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True, text=True, check=False, timeout=limit)
    if done.returncode != 0:
        progress(done.stdout + done.stderr)
        raise CommandError(f"{command[0]} ended with exit code {done.returncode}")
    return done.stdout


@contextlib.contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Pins this process, and so every program it starts, to some of its cores."""
    allowed = os.sched_getaffinity(0)
    if len(allowed) < count:
        sys.exit(f"This benchmark needs {count} cores, and has {len(allowed)}")
    os.sched_setaffinity(0, sorted(allowed)[-count:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)
