"""Puts the jar into the wheel. The launcher builds it, with Maven, unless it is up to date."""

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelJar(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        home = Path(self.root)
        jar = subprocess.check_output(["bash", home / "jobs" / "tranchery", "--jar"], text=True).rstrip("\n")
        build_data["force_include"][jar] = "tranchery/_home/lib/tranchery.jar"
        for file in ("jobs/tranchery", "conf"):
            build_data["force_include"][str(home / file)] = f"tranchery/_home/{file}"
