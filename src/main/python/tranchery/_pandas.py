"""Turns a pandas DataFrame into the columns of a Parquet file."""

from datetime import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa

from tranchery._errors import InputError
from tranchery._results import iso_date

# What pandas calls a column of objects that are all of one kind. Arrow would force any other into the type of its first
# cell, and so take a spreadsheet's serial number beside a date for days since 1970.
_OF_ONE_KIND = {"string", "bytes", "floating", "integer", "mixed-integer-float", "decimal", "date", "datetime", "empty"}


def arrow_table(name: str, frame: pd.DataFrame) -> pa.Table:
    """Each named level of the index is a column, unless there is one of that name."""
    columns: dict[str, pd.Series] = {}
    for heading, cells in frame.items():
        if columns.setdefault(str(heading), cells) is not cells:
            raise InputError(f"{name} has the column {str(heading)!r} twice; keep one")
    for level, heading in enumerate(frame.index.names):
        if heading is not None:
            columns.setdefault(str(heading), frame.index.get_level_values(level).to_series())
    if not columns:
        raise InputError(f"{name} has no columns; to run without that table, leave it out")
    return pa.table({heading: _column(cells) for heading, cells in columns.items()})


def _column(cells: pd.Series) -> pa.Array | pa.ChunkedArray:
    """Cells with no plain type become text, which is then read as that of a CSV file is."""
    if isinstance(cells.dtype, pd.CategoricalDtype):
        codes = cells.cat.codes.to_numpy()
        return _column(cells.cat.categories.to_series()).take(pa.array(codes, mask=codes < 0))
    if cells.dtype != object or _is_of_one_kind(cells):
        try:
            column = pa.array(cells, from_pandas=True)
            if not (isinstance(column.type, pa.BaseExtensionType) or column.type.num_fields or _is_span(column.type)):
                return column
        except (pa.ArrowException, OverflowError, TypeError, ValueError):
            pass
    return pa.array([None if empty else _text(cell) for cell, empty in zip(cells, cells.isna(), strict=True)], "string")


def _is_of_one_kind(cells: pd.Series) -> bool:
    """Times must also share their zone, since Parquet keeps one for a column."""
    kind = pd.api.types.infer_dtype(cells, skipna=True)
    if kind in ("date", "datetime"):
        return len({(isinstance(cell, datetime), str(getattr(cell, "tzinfo", None))) for cell in cells.dropna()}) <= 1
    return kind in _OF_ONE_KIND


def _is_span(arrow_type: pa.DataType) -> bool:
    """A length of time, or a time of day. Its count of ticks must not pass for a number of months or years."""
    return bool(pa.types.is_duration(arrow_type) or pa.types.is_time(arrow_type))


def _text(cell: object) -> str:
    """A fraction takes an exponent, so that its point cannot be read as a thousands mark."""
    if isinstance(cell, float | np.floating | Decimal) and (number := Decimal(str(cell))).is_finite():
        return str(int(number)) if number == int(number) else f"{number:e}"
    return iso_date(cell).encode(errors="surrogatepass").decode(errors="replace")
