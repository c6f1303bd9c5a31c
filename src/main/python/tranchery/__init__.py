"""Calibrates and prices tranches of credit portfolios. Start at `run`, or at `read` for published results."""

from tranchery._errors import InputError, RunError, TrancheryError, TrancheryWarning
from tranchery._folder import read
from tranchery._results import Results
from tranchery._run import run

__all__ = ["InputError", "Results", "RunError", "TrancheryError", "TrancheryWarning", "read", "run"]
