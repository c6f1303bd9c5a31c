"""The `tranchery` command: the project's launcher, run on PySpark's jars."""

import functools
import os
import subprocess
import sys
from pathlib import Path

from tranchery._errors import InputError, RunError

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = (_PACKAGE / "_home").is_dir()

# A wheel holds the launcher, conf/ and the jar as the archive does. An editable install uses the checkout's.
HOME = _PACKAGE / "_home" if _IN_WHEEL else _PACKAGE.parents[3]

_BAD_INPUT = 2


def main() -> None:
    try:
        os.execvpe("bash", _command(sys.argv[1:]), _environment())
    except FileNotFoundError:
        sys.exit("error: the tranchery command needs Bash")


def call(*words: str) -> str:
    """What a command prints."""
    done = subprocess.run(_command(list(words)), env=_environment(), capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise (InputError if done.returncode == _BAD_INPUT else RunError)(done.stderr.strip().removeprefix("error: "))
    return done.stdout


@functools.cache
def jar() -> Path:
    return HOME / "lib" / "tranchery.jar" if _IN_WHEEL else Path(call("--jar").rstrip("\n"))


def _command(words: list[str]) -> list[str]:
    """The script is sourced, so that its hints name the command and not a path inside the package."""
    script = 'launcher=$1; shift; source "$launcher"'
    return ["bash", "-c", script, "tranchery", str(HOME / "jobs" / "tranchery"), *words]


def _environment() -> dict[str, str]:
    from pyspark.find_spark_home import _find_spark_home

    return {"TRANCHERY_SPARK_JARS": os.path.join(_find_spark_home(), "jars"), **os.environ}
