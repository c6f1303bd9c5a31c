"""What the package raises and warns."""


class TrancheryError(Exception):
    """The base of the package's exceptions."""


class InputError(TrancheryError, ValueError):
    """A bad argument, job or table, as for exit code 2. Nothing was written."""


class RunError(TrancheryError, RuntimeError):
    """Storage, memory or the cluster failed, as for exit code 1. A retry may help."""


class TrancheryWarning(UserWarning):
    """Some portfolios failed, or something in the input looks like a mistake."""
