"""QuantLib's basket loss models, through a small C++ program linked to the installed library."""

import functools
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
from problems import Pool
from timing import EFFORT, Measurement, UnavailableError
from workspace import WORK, output_of

SOURCE = Path(__file__).with_suffix(".cpp")


@functools.cache
def version() -> str:
    if not (shutil.which("quantlib-config") and shutil.which("c++")):
        raise UnavailableError("QuantLib needs a C++ compiler and its headers (Debian: g++ libquantlib0-dev)")
    return output_of("quantlib-config", "--version").strip()


def _program() -> Path:
    program = WORK / f"quantlib_peer-{version()}"
    if not program.exists() or program.stat().st_mtime < SOURCE.stat().st_mtime:
        flags = shlex.split(output_of("quantlib-config", "--cflags", "--libs"))
        subprocess.run(
            ["c++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", SOURCE, "-o", program, *flags], check=True
        )
    return program


def measure(label: str, pool: Pool, method: str, buckets: int = 1) -> list[Measurement]:
    names = "\n".join(
        " ".join(map(str, name)) for name in zip(pool.default_probability, pool.recovery, pool.loading, strict=True)
    )
    strikes = [str(strike) for tranche in pool.tranches for strike in tranche]
    output = output_of(_program(), method, str(buckets), str(EFFORT.rounds), *strikes, stdin=names)
    seconds, *losses = map(float, output.split())
    return [Measurement(f"QuantLib {label}", seconds, np.array(losses))]
