"""Builds and runs the JMH benchmarks of this checkout, or of an earlier commit."""

import functools
import json
import os
from pathlib import Path

import numpy as np
from timing import ROUND_SECONDS, ROUNDS, Measurement
from workspace import ROOT, WORK, output_of, progress

# One call takes tens of seconds, which warms the JVM by itself.
SLOW = {"amortising500k": ("-bm", "avgt", "-wi", "0", "-i", "3", "-r", "1s")}
TIMING = ("-bm", "avgt", "-wi", "8", "-w", "1s", "-i", str(ROUNDS), "-r", f"{1000 * ROUND_SECONDS:.0f}ms")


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


def measure(name: str, label: str, *options: str, tree: Path = ROOT) -> Measurement:
    """One benchmark of org.tranchery.bench, in a JVM of its own with a 2 GB heap."""
    java = ("java", "-Xmx2g", "--add-modules=jdk.incubator.vector", *options, "-cp", classpath(tree))
    results = WORK / f"{name}.json"
    output_of(
        *(*java, "org.openjdk.jmh.Main", rf"^org\.tranchery\.bench\.\w+\.{name}$"),
        *SLOW.get(name, TIMING),
        *("-f", "1", "-foe", "true", "-tu", "s", "-rf", "json", "-rff", results),
    )
    (iterations,) = json.loads(results.read_text())[0]["primaryMetric"]["rawData"]
    values = json.loads(output_of(*java, "org.tranchery.bench.KernelValues", name))[name]
    return Measurement(label, min(iterations), np.array(values))
