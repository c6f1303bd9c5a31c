"""The two ways to install: a clone that builds itself, and the archive."""

import os
import shutil
import tarfile
from pathlib import Path

import pytest
from books import whole_run
from processes import ROOT, finish

SAMPLE = Path("data-samples") / "mbs"
BUILDING = "Building Tranchery"


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A clone of what is committed."""
    folder = tmp_path_factory.mktemp("clone") / "my work" / "tranchery"
    finish("git", "clone", "--quiet", ROOT.as_uri(), folder)
    return folder


@pytest.mark.slow
def test_a_clone_builds_on_first_use_and_when_its_source_changes(clone, tmp_path):
    printed = finish("jobs/tranchery", "run", "--input", SAMPLE, "--output", "out", cwd=clone)
    assert BUILDING in printed
    assert printed.splitlines()[-1].endswith("--html report.html")
    assert whole_run(clone / "out", "*")["status"] == "ok"
    cache = sorted(file.suffix for file in clone.glob("target/launcher/*/*"))
    assert cache == [".classpath", ".jar", ".jsa"]
    assert finish("git", "status", "--short", cwd=clone) == ""

    link = tmp_path / "tranchery"
    link.symlink_to(clone / "jobs" / "tranchery")
    assert finish(link, "--version", cwd=tmp_path).startswith("Tranchery ")

    (clone / "src/main/resources/org/tranchery/job/product.properties").write_text("version=edited\n")
    printed = finish(link, "--version", cwd=tmp_path)
    assert BUILDING in printed
    assert "Tranchery edited" in printed


@pytest.mark.slow
def test_the_archive_runs_with_only_a_jre(clone, tmp_path):
    finish("mvn", "-B", "-q", "-Parchive", "-Dquick", "-Dmaven.test.skip", "package", cwd=clone)
    (archive,) = (clone / "target").glob("tranchery-*.tar.gz")
    with tarfile.open(archive) as tar:
        tar.extractall(tmp_path / "Program Files", filter="tar")
    (home,) = (tmp_path / "Program Files").iterdir()

    # A JRE has the java.* modules less the compiler's tools. PATH has only what the launcher needs.
    jlink = Path(shutil.which("javac")).resolve().with_name("jlink")
    modules = "java.se,jdk.unsupported,jdk.management,jdk.security.auth,jdk.charsets,jdk.net,jdk.crypto.ec"
    finish(jlink, "--add-modules", modules, "--output", tmp_path / "jre")
    tools = tmp_path / "bin"
    tools.mkdir()
    for tool in ("bash", "cat", "cksum", "dirname", "mkdir", "readlink", "rm", "tr"):
        (tools / tool).symlink_to(shutil.which(tool))
    env = {"PATH": f"{tmp_path / 'jre' / 'bin'}{os.pathsep}{tools}", "HOME": str(tmp_path), "TRANCHERY_HEAP": "1g"}

    launcher = home / "jobs" / "tranchery"
    finish(launcher, "run", "--input", home / SAMPLE, "--output", "résultats", cwd=tmp_path, env=env)
    run = whole_run(tmp_path / "résultats", "*")
    assert (run["status"], run["kernel"]) == ("ok", "scalar")  # This JRE lacks the vector module.
    finish(launcher, "report", "--output", "résultats", "--html", "report.html", cwd=tmp_path, env=env)
    assert "<svg" in (tmp_path / "report.html").read_text()


def test_the_launcher_runs_vector_kernels_and_keeps_standard_error_as_it_is(jar, tranchery, tmp_path, monkeypatch):
    done = tranchery("run", "--input", ROOT / SAMPLE, "--output", tmp_path / "out")
    assert done.returncode == 0
    assert [line for line in done.stderr.splitlines() if not line.startswith("[")] == []  # Progress, if slow.
    assert whole_run(tmp_path / "out", "*")["kernel"] == "vector"

    monkeypatch.setenv("TRANCHERY_JAVA_OPTS", "-Xss1")
    refused = tranchery("run")
    assert refused.returncode == 1
    assert "Could not create the Java Virtual Machine" in refused.stderr
