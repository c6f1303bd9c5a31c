"""The released Python API still takes these calls. Add what a release adds; change or remove nothing.

The other arguments of `run` are the tables, job keys and flags that ReleasedInterfaceTest checks.
"""

import inspect

import pytest
import tranchery
from processes import ROOT

RELEASED = ROOT / "src" / "test" / "resources" / "released"
STORED = ROOT / "src" / "test" / "resources" / "format-1-deals"


@pytest.mark.parametrize(
    ("function", "by_position", "by_name"),
    [
        (tranchery.run, "", "portfolios obligors market tranches models as_of spark"),
        (tranchery.read, "output as_of", "filesystem"),
        (tranchery.Results.report, "self path", "as_of portfolios"),
        (tranchery.Results.close, "self", ""),
    ],
)
def test_every_argument_keeps_its_name_and_place(function, by_position, by_name):
    named = {name: name for name in by_name.split()}

    bound = inspect.signature(function).bind(*by_position.split(), **named)

    assert bound.arguments == {name: name for name in by_position.split()} | named


def test_every_exception_is_caught_as_before():
    assert {tranchery.TrancheryError, ValueError} <= set(tranchery.InputError.__mro__)
    assert {tranchery.TrancheryError, RuntimeError} <= set(tranchery.RunError.__mro__)
    assert issubclass(tranchery.TrancheryWarning, UserWarning)


def test_stored_results_have_every_released_table_and_column():
    results = tranchery.read(STORED)

    for line in (RELEASED / "result-columns.txt").read_text().splitlines():
        table, column = line.split()[:2]
        assert table in results.table_names
        assert column.partition(".")[0] in getattr(results, table)
        assert set(getattr(results, table).run_id) == {results.run_id}
    assert results.tranche_prices.columns[-1] == "as_of"
