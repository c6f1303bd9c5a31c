"""A run's result tables, and their summary."""

import html
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tranchery._errors import InputError

PathName = str | os.PathLike[str]

_ROWS_SHOWN = 10
_COLUMNS_SHOWN = {
    "failures": ["portfolio_id", "model", "source", "message"],
    "calibrations": ["portfolio_id", "model", "nu", "rho", "status", "warning"],
    "tranche_prices": [
        *["portfolio_id", "model", "method", "tranche_id", "attachment", "detachment"],
        *["expected_loss", "fair_spread", "price", "warning"],
    ],
}


class Results:
    """The tables of one run, each an attribute named as the table is: `.tranche_prices`, `.failures` and so on.

    They are all pandas DataFrames or all Spark ones, and their last column is `as_of`.
    """

    def __init__(
        self,
        tables: Mapping[str, Callable[[], Any]],
        draw: Callable[[str, list[str]], bytes],
        release: Callable[[], object] = lambda: None,
    ) -> None:
        self._openers = tables
        self._draw = draw
        self._release = release
        self._runs = _first_rows(self.runs, None).sort_values("as_of")

    def __getattr__(self, name: str) -> Any:
        openers = self.__dict__.get("_openers", {})
        if name not in openers:
            raise AttributeError(f"there is no result table {name!r}; this run has {', '.join(openers)}")
        return self.__dict__.setdefault(name, openers[name]())

    def __dir__(self) -> Iterable[str]:
        return sorted({*super().__dir__(), *self._openers})

    @property
    def table_names(self) -> list[str]:
        return list(self._openers)

    @property
    def run_id(self) -> str:
        return str(self._runs["run_id"].iloc[0])

    def report(self, path: PathName, *, as_of: str | date | None = None, portfolios: Iterable[str] = ()) -> Path:
        """Writes the HTML report of a date, by default the last, with these portfolios in detail."""
        dates = [iso_date(day) for day in self._runs["as_of"]]
        day = dates[-1] if as_of is None else iso_date(as_of)
        if day not in dates:
            raise InputError(f"this run has no results for {day}; it has {', '.join(dates)}")
        page = self._draw(day, [portfolios] if isinstance(portfolios, str) else [str(each) for each in portfolios])
        file = Path(path).expanduser()
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(page)
        return file

    def close(self) -> None:
        """Deletes the temporary files behind Spark DataFrames and `report`. They go anyway when Python exits."""
        self._release()

    def __repr__(self) -> str:
        return "\n".join([*self._headlines(), f"Tables: {', '.join(self._openers)}."])

    def _repr_html_(self) -> str:
        parts = [f"<p>{html.escape(line)}</p>" for line in self._headlines()]
        for table, columns in _COLUMNS_SHOWN.items():
            rows = _first_rows(getattr(self, table), _ROWS_SHOWN + 1)
            if len(rows):
                more = f", first {_ROWS_SHOWN} rows" if len(rows) > _ROWS_SHOWN else ""
                shown = rows.head(_ROWS_SHOWN).filter(["as_of"] * (len(self._runs) > 1) + columns)
                with pd.option_context("display.max_colwidth", None):
                    cells = shown.dropna(axis="columns", how="all").to_html(index=False, na_rep="", border=0)
                parts.append(f"<p><code>.{table}</code>{more}</p>{cells}")
        parts.append(f"<p>Tables: {html.escape(', '.join(self._openers))}.</p>")
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _headlines(self) -> list[str]:
        return [
            f"{iso_date(run.as_of)}: {count(run.portfolios, 'portfolio')}, {run.failed_portfolios:,} failed; "
            f"{count(run.prices, 'price')}, {run.prices_with_warning:,} with a warning."
            for run in self._runs.itertuples()
        ]


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def iso_date(day: object) -> str:
    """A datetime, as pandas' Timestamp is, stands for its own date."""
    day = pd.Timestamp(day) if isinstance(day, np.datetime64) else day
    return str(day.date() if isinstance(day, datetime) else day)


def _first_rows(frame: Any, limit: int | None) -> pd.DataFrame:
    if isinstance(frame, pd.DataFrame):
        return frame.iloc[:limit]
    return pd.DataFrame((frame if limit is None else frame.limit(limit)).collect(), columns=frame.columns)
