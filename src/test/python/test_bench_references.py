"""The benchmarks' errors are only as good as their references, so those are checked against known values."""

import sys

import pytest
from processes import ROOT

sys.path.append(str(ROOT / "bench"))

import calibrate_scipy
import problems
import reference_fits
import reference_losses

# André, Di Nello and Mini (2017): the double-t LHP fit to base correlations, as nu and rho.
PUBLISHED_FIT = [9.6559, 0.2527]


def test_the_reference_fit_is_the_published_one():
    assert reference_fits.fit(reference_fits.double_t, reference_fits.lhp) == pytest.approx(PUBLISHED_FIT, abs=5e-5)


def test_the_baseline_solves_the_same_problem():
    assert calibrate_scipy.fit() == pytest.approx(PUBLISHED_FIT, abs=1e-3)


def test_the_reference_losses_are_those_of_the_graded_names_case():
    expected = [0.51935358451, 0.296582687108, 0.218115848487, 0.148694552504]

    assert reference_losses.exact(problems.W, problems.W_LOSS_UNIT) == pytest.approx(expected, abs=1e-9)
