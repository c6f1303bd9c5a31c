"""Builds and runs the JMH benchmarks of this checkout, or of an earlier commit."""

import functools
import json
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from problems import Array
from timing import EFFORT, ROUND_SECONDS
from workspace import ROOT, WORK, output_of, progress

SCALAR_KERNELS = "-Dtranchery.kernels=scalar"

# One call of these takes seconds, and so warms the JVM by itself.
SLOW = {"amortising500k"}


def benchmarks(tree: Path = ROOT) -> list[str]:
    """The methods of org.tranchery.bench.Benchmarks, which the first release calls Kernels."""
    files = (tree / "src/test/java/org/tranchery/bench" / name for name in ("Benchmarks.java", "Kernels.java"))
    source = "".join(file.read_text() for file in files if file.exists())
    return re.findall(r"@Benchmark\s+public double\[] (\w+)\(", source)


@functools.cache
def tree_of(commit: str) -> Path:
    """A copy of the project as it was at a commit."""
    name = output_of("git", "rev-parse", "--verify", "--end-of-options", f"{commit}^{{commit}}").strip()
    tree = WORK / "commits" / name
    tree.mkdir(parents=True, exist_ok=True)
    output_of("git", "archive", f"--output={tree}.tar", name)
    output_of("tar", "-xf", f"{tree}.tar", folder=tree)
    return tree


@functools.cache
def classpath(tree: Path) -> str:
    progress(f"Compiling the JMH benchmarks in {tree}")
    listing = tree / "target" / "bench.classpath"
    build = ("mvn", "-B", "-q", "-Dquick", "test-compile", "dependency:build-classpath")
    output_of(*build, f"-Dmdep.outputFile={listing}", folder=tree)
    return os.pathsep.join([str(tree / "target/test-classes"), str(tree / "target/classes"), listing.read_text()])


def java(main: str, *arguments: str | Path, options: Sequence[str] = (), tree: Path = ROOT) -> str:
    """The output of a main class, in a JVM of its own with a 2 GB heap."""
    flags = ("-Xmx2g", "--add-modules=jdk.incubator.vector", *options)
    return output_of("java", *flags, "-cp", classpath(tree), main, *arguments)


def seconds(name: str, *options: str, tree: Path = ROOT) -> float:
    """The best time of one call of a benchmark of org.tranchery.bench."""
    warm_up, rounds = EFFORT.warm_up_seconds, EFFORT.rounds
    if name in SLOW:
        warm_up, rounds = 0, math.ceil(rounds / 20)
    results = WORK / f"{name}.json"
    java(
        *("org.openjdk.jmh.Main", rf"^org\.tranchery\.bench\.\w+\.{name}$"),
        *("-bm", "avgt", "-wi", str(warm_up), "-w", "1s", "-i", str(rounds), "-r", f"{1000 * ROUND_SECONDS:.0f}ms"),
        *("-f", "1", "-foe", "true", "-tu", "s", "-rf", "json", "-rff", results),
        options=options,
        tree=tree,
    )
    (iterations,) = json.loads(results.read_text())[0]["primaryMetric"]["rawData"]
    return float(min(iterations))


def values(name: str, *options: str, tree: Path = ROOT) -> Array:
    return np.array(json.loads(java("org.tranchery.bench.KernelValues", name, options=options, tree=tree))[name])
