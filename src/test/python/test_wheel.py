"""The Python package as pip installs it, used outside the checkout."""

import json
import os
import site
import sys

import nbclient
import nbformat
import pytest
from books import assert_same_digits
from components import PIP
from processes import ROOT, finish
from tranchery import read

USUAL_ENVIRONMENT = os.environ | {"PYTHONPATH": ""}  # For pip, which needs its cache.
SAMPLE = ROOT / "data-samples" / "loan-tape"
PRICE_THE_SAMPLE = """
import json, pathlib, sys
import pandas as pd
import tranchery

frames = {file.stem: pd.read_parquet(file) for file in pathlib.Path(sys.argv[1]).glob("*.parquet")}
results = tranchery.run(**frames, **json.loads(pathlib.Path(sys.argv[2]).read_text()), output="from-python")
assert results.tranche_prices.equals(tranchery.read("from-python").tranche_prices)
"""


@pytest.fixture(scope="module")
def wheel(jar, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    finish(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT)
    (file,) = folder.iterdir()
    return file


@pytest.fixture
def venv(tmp_path, monkeypatch):
    """Its bin folder. The launcher's cache is a file, so that no class archive is saved."""
    home = tmp_path / "my env"
    finish(sys.executable, "-m", "venv", "--without-pip", home)
    (tmp_path / "no cache").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "no cache"))
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    return home / "bin"


def install(venv, *what):
    finish(sys.executable, *PIP[:2], "--python", venv / "python", *PIP[2:], *what, env=USUAL_ENVIRONMENT)


def test_the_notebook_runs_on_the_wheel_and_starts_its_own_spark(wheel, venv, tmp_path, monkeypatch):
    install(venv, "--no-deps", wheel)
    (packages,) = venv.parent.glob("lib/*/site-packages")
    (packages / "ci.pth").write_text(site.getsitepackages()[0])  # In place of installing Spark again.
    kernel = tmp_path / "kernels" / "wheel"
    kernel.mkdir(parents=True)
    command = [str(venv / "python"), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "wheel", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", os.fspath(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "loan-tape.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(tranchery.__file__, spreads.to_json())"))

    nbclient.execute(notebook, kernel_name="wheel", timeout=600)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    file, _, spreads = outputs[-1].text.partition(" {")
    assert file.startswith(str(packages))
    spreads = {tranche: list(by_rho.values()) for tranche, by_rho in json.loads("{" + spreads).items()}
    assert spreads["senior"] == sorted(spreads["senior"])
    assert spreads["first loss"] == sorted(spreads["first loss"], reverse=True)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert any("15 prices, 0 with a warning" in output.get("data", {}).get("text/html", "") for output in outputs)
    assert "mezzanine" in (tmp_path / "report.html").read_text()
    assert (packages / "tranchery" / "py.typed").exists()
    assert finish(venv / "tranchery", "--jar").startswith(str(packages))
    assert "does not exist" in finish(venv / "tranchery", "show", "--output", "absent", exit_code=2)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_new_environment_prices_the_sample_from_pandas_as_the_command_does(source, request, venv, tranchery):
    """The git URL gives what is committed."""
    install(venv, request.getfixturevalue("wheel") if source == "wheel" else f"git+{ROOT.as_uri()}")
    job = ROOT / "jobs" / "loan-tape.json"

    finish(venv / "python", "-c", PRICE_THE_SAMPLE, SAMPLE, job)
    printed = finish(venv / "tranchery", "run", "--input", SAMPLE, "--job", job, "--output", "from-command")
    assert tranchery("run", "--input", SAMPLE, "--job", job, "--output", "from-checkout").returncode == 0

    assert "To read them:   tranchery show" in printed
    assert_same_digits(read("from-python"), read("from-checkout"))
    assert_same_digits(read("from-command"), read("from-checkout"))
