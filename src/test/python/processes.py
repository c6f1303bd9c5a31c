"""Starts real processes, and leaves none of them running."""

import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
LAUNCHER = ROOT / "jobs" / "tranchery"
PATIENCE_SECONDS = 1200


@contextlib.contextmanager
def started(*command, **options):
    """A process in a group of its own, with standard error joined to its output."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "stdin": subprocess.DEVNULL, **options}
    with subprocess.Popen(list(map(str, command)), text=True, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def output_of(process, exit_code=0):
    output, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == exit_code, output[-6000:]
    return output


def finish(*command, exit_code=0, **options):
    with started(*command, **options) as process:
        return output_of(process, exit_code)


def wait_until(condition, process, pause=0.05):
    """The first true value of the condition, which must come while the process runs."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        with contextlib.suppress(FileNotFoundError):  # The process may remove a folder that is being listed.
            if value := condition():
                return value
        assert process.poll() is None, f"ended too soon: {process.stdout.read() if process.stdout else ''}"
        assert time.monotonic() < deadline
        time.sleep(pause)
