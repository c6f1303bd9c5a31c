"""`tranchery.run` in a session that was started without the jar, and `tranchery.read`."""

import json
import math
import shutil
import subprocess
import sys
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest
from books import assert_same_digits, plain_rows
from desk_results import DATES, MARKUP
from processes import ROOT
from pyarrow.parquet import ParquetFile
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from tranchery import InputError, RunError, TrancheryWarning, _run, _spark, read, run
from tranchery._pandas import arrow_table

SAMPLE = ROOT / "data-samples" / "loan-tape"
TABLES = ["portfolios", "obligors", "market", "tranches"]
JOB = {
    "models": [{"copula": "gaussian", "rho": 0.3, "price_with": ["auto", "hermite"]}],
    "risk": {"levels": [0.99]},
}
DAY = "2026-12-18"

pytestmark = pytest.mark.filterwarnings("error::tranchery.TrancheryWarning")


def small_book(recovery=0.4):
    """One period: the 0-100% tranche loses the pool's expected loss, which is 0.6 (100 * 0.1 + 300 * 0.2) / 400."""
    loans = {"obligor_id": ["a", "b"], "notional": [100, 300], "default_probability": [0.1, 0.2]}
    return {
        "portfolios": pd.DataFrame({"portfolio_id": ["p"]}),
        "obligors": pd.DataFrame({"portfolio_id": "p", **loans, "recovery": [0.4, recovery]}),
        "tranches": pd.DataFrame({"portfolio_id": ["p"], "tranche_id": "all", "attachment": 0, "detachment": 1}),
        "models": [{"copula": "gaussian", "rho": 0.3}],
        "as_of": DAY,
    }


def expected_loss(results):
    prices = results.tranche_prices
    (loss,) = prices.expected_loss if isinstance(prices, pd.DataFrame) else [r.expected_loss for r in prices.collect()]
    return pytest.approx(loss, abs=1e-6)


def test_a_live_session_gives_the_commands_digits_twice_and_survives_a_failed_run(spark, tranchery, tmp_path):
    (tmp_path / "job.json").write_text(json.dumps(JOB))
    done = tranchery("run", "--input", SAMPLE, "--job", tmp_path / "job.json", "--output", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    settings = spark.sql("SET").collect()

    from_pandas = run(**{name: pd.read_parquet(SAMPLE / f"{name}.parquet") for name in TABLES}, **JOB)
    with pytest.raises(InputError, match="market has no quotes on 2001-01-01") as refused:
        run(input=SAMPLE, as_of=date(2001, 1, 1))
    frames = {name: spark.read.parquet(str(SAMPLE / f"{name}.parquet")).repartition(3) for name in TABLES[1:]}
    from_spark = run(portfolios=SAMPLE / "csv" / "portfolios.csv", **frames, job=tmp_path / "job.json")

    assert isinstance(from_pandas.tranche_prices, pd.DataFrame)
    assert isinstance(from_spark.tranche_prices, DataFrame)
    assert_same_digits(from_pandas, read(tmp_path / "out"))
    assert_same_digits(from_spark, read(tmp_path / "out"))
    assert "java" not in str(refused.value) and refused.value.__suppress_context__
    assert spark.sql("SET").collect() == settings
    assert spark.range(3).count() == 3
    assert not spark.sparkContext._jsc.getPersistentRDDs()
    assert "<svg" in from_spark.report(tmp_path / "new" / "report.html").read_text()
    assert "<code>.tranche_prices</code>" in from_spark._repr_html_()


def test_a_failed_portfolio_warns_and_is_in_failures(spark):
    with pytest.warns(TrancheryWarning, match=r"1 portfolio failed in run .*; see \.failures"):
        results = run(**small_book(recovery=40))

    (failure,) = results.failures.itertuples()
    assert (failure.portfolio_id, failure.source) == ("p", "obligors row 2")
    assert repr(results).startswith(f"{DAY}: 1 portfolio, 1 failed; 0 prices")


def test_frames_as_users_keep_them(spark, tmp_path, monkeypatch):
    book = small_book()
    book["obligors"] = book["obligors"].assign(recovery=["40%", 0.4], notes=[{"a": 1}, 2]).set_index("obligor_id")
    book["tranches"].to_csv(tmp_path / "my tranches.csv", index=False)
    monkeypatch.chdir(tmp_path)

    results = run(**book | {"tranches": "my tranches.csv", "as_of": pd.Timestamp(DAY)}, output="out [1]")

    assert expected_loss(results) == 0.105
    assert read(tmp_path / "out [1]").run_id == results.run_id


def test_every_pandas_type_gives_the_digits_of_plain_text(spark, tmp_path):
    """A pool for each way to hold two loans, of which the second is repaid on 1 March 2027."""
    paris, tokyo = (pd.Timestamp("2027-03-01", tz=zone) for zone in ("Europe/Paris", "Asia/Tokyo"))
    loans = {"obligor_id": ["1", "2"], "notional": [1.25, 300], "hazard_rate": [0.1, 0.2], "recovery": [0.4, 0.125]}
    plain = pd.DataFrame({**loans, "maturity": [None, "2027-03-01"], "as_of": DAY})
    forms = {
        "plain": plain,
        "nullable": plain.assign(obligor_id=[1, 2], lgd=pd.NA, coupon=math.nan).convert_dtypes(),
        "arrow": plain.convert_dtypes(dtype_backend="pyarrow"),
        "categories": plain.astype("category").assign(band=pd.cut(plain.notional, 2)),
        "narrow": plain.astype({"obligor_id": "uint8", "recovery": "float32", "notional": "Sparse[float]"}),
        "decimals": plain.assign(notional=[Decimal("1.250"), 300.0], recovery=["40%", Decimal("0.125")]),
        "indexed": plain.set_index("obligor_id", drop=False).set_index("maturity", append=True),
        "range": plain.drop(columns="obligor_id").set_axis(pd.RangeIndex(1, 3, name="obligor_id")),
        "zoned": plain.assign(maturity=[pd.NaT, paris], as_of=pd.Timestamp(DAY)),
        "two zones": plain.assign(as_of=[pd.Timestamp(DAY, tz=zone) for zone in ("America/Lima", "Asia/Tokyo")]),
        "zoned categories": plain.assign(maturity=pd.Categorical([None, tokyo])),
        "serial": plain.assign(as_of=[date.fromisoformat(DAY), 46374]),
        "periods": plain.assign(maturity=pd.PeriodIndex([None, "2027-03-01"], freq="D")),
        "unused": plain.assign(
            a=[{}, {}], b=[1j, 2j], c=pd.Timedelta(1), d=pd.Series(["\ud800"] * 2, dtype=object)
        ).set_axis([0, "x"]),
    }
    (tmp_path / "obligors").mkdir()
    for number, (name, frame) in enumerate(forms.items()):
        table = arrow_table(name, frame.assign(portfolio_id=name))
        pyarrow.parquet.write_table(table, tmp_path / "obligors" / f"{number}.parquet")
    pools = pd.DataFrame({"portfolio_id": list(forms), "maturity": "2031-12-20"})
    tranches = pools[["portfolio_id"]].assign(tranche_id="all", attachment=0, detachment=1)
    book = small_book() | {
        "portfolios": pools,
        "obligors": None,
        "tranches": tranches,
        "as_of": np.datetime64(DAY, "s"),
    }

    prices = run(**book, input=tmp_path, deal_columns=True).tranche_prices.set_index("portfolio_id")

    # A default loses the balance at the middle of its period, so the second loan is at risk until 21 March.
    years, repaid = 1828 / 365, 93 / 365
    loss = (1.25 * 0.6 * -math.expm1(-0.1 * years) + 300 * 0.875 * -math.expm1(-0.2 * repaid)) / 301.25
    assert prices.expected_loss["plain"] == pytest.approx(loss, abs=1e-6)
    assert prices.expected_loss.to_dict() == dict.fromkeys(forms, prices.expected_loss["plain"])


def test_an_interrupted_run_publishes_nothing(spark, tmp_path, monkeypatch):
    bridge, build = _spark.bridge(spark), _run._Request.build
    requests = []

    def interrupted(request):
        requests.append(build(request))
        raise KeyboardInterrupt

    monkeypatch.setattr(_spark, "bridge", lambda _: bridge)
    monkeypatch.setattr(_run._Request, "build", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run(input=SAMPLE, output=tmp_path / "out")

    with pytest.raises(RunError, match="cancelled"), _spark.python_errors(bridge):
        bridge.run(requests[0])
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"models": [{"copula": "gausian"}]}, InputError, "gausian.*gaussian"),
        ({"as_of": None}, InputError, "needs --as-of YYYY-MM-DD\nIn Python, the flags are arguments: as_of"),
        ({"as_of": "18/12/2026"}, InputError, "not a date of the form YYYY-MM-DD"),
        ({"portfolios": None}, InputError, "no portfolios table is given"),
        ({"obligors": "absent.csv"}, InputError, "obligors table .*absent.csv does not exist"),
        ({"obligors": None, "inputs": {"obligors": {"table": "absent"}}}, InputError, "read obligors from absent"),
        ({"output_catalog": "results"}, InputError, "neither Iceberg nor Delta"),
        ({"obligors": pd.DataFrame()}, InputError, "obligors has no columns"),
        ({"portfolios": pd.DataFrame(columns=["portfolio_id"])}, InputError, "portfolios has no rows"),
        ({"obligor": "x"}, TypeError, "did you mean 'obligors'"),
        ({"obligors": [1]}, TypeError, "not list"),
    ],
)
def test_mistakes_are_named(spark, change, error, message):
    with pytest.raises(error, match=message):
        run(**small_book() | change)


def test_spark_connect_is_told_what_to_do():
    connect = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})

    with pytest.raises(InputError, match="(?s)Spark Connect.*spark-submit"):
        run(**small_book(), spark=connect())


@pytest.mark.parametrize(
    "as_of",
    [
        "day",
        "cast(day AS timestamp) + INTERVAL 23 HOURS",
        pytest.param("cast(day AS timestamp_ntz)", marks=pytest.mark.slow),
        "int(date_format(day, 'yyyyMMdd'))",
        pytest.param("string(day)", marks=pytest.mark.slow),
    ],
)
def test_a_views_columns_are_mapped_and_its_other_dates_are_not_read(spark, as_of):
    """On any other date, the balance raises an error. The loan with no date holds on all of them."""
    session = spark.newSession()
    session.conf.set("spark.sql.session.timeZone", "America/Los_Angeles")
    session.sql(f"""
        CREATE TEMPORARY VIEW `my.loans` AS
        SELECT {as_of} AS `Cut-off`, 7BD + id AS obligor_id, array(1) AS tags, 0.1F * (id + 1) AS default_probability,
            if(id < 2, 100 + 200 * id, raise_error('another date was read')) AS `Balance (EUR.)`, '40' AS recovery
        FROM (SELECT id, if(id = 0, NULL, date_add(DATE '{DAY}', int(id - 1))) AS day FROM range(3))""")
    mapping = {"columns": {"notional": "Balance (EUR.)", "as_of": "Cut-off"}, "units": {"recovery": "%"}}
    inputs = {"obligors": {"table": "`my.loans`", **mapping, "constants": {"portfolio_id": "p"}}}

    results = run(**small_book() | {"obligors": None}, inputs=inputs, spark=session)

    assert expected_loss(results) == 0.105
    assert "`my.loans`" in results.runs.first().input_files


def test_one_dataframe_settles_its_text_whatever_its_partitions(spark):
    """Alone, the second row's date is ambiguous, and its 300.000 is three hundred."""
    rows = """
        ('13/11/2026', 'a', '1', '0,5'), ('11/12/2026', 'b', '300.000', '20%'), ('11/12/2026', 'a', '100.000,0', '0,1')
    """
    loans = spark.sql(f"SELECT * FROM VALUES {rows} AS t(as_of, obligor_id, notional, default_probability)")
    loans = loans.repartition(3).withColumns({"portfolio_id": sql.lit("p"), "recovery": sql.lit(0.4)})

    assert expected_loss(run(**small_book() | {"obligors": loans, "as_of": "2026-12-11"})) == 0.105


def test_a_dataframes_mistyped_date_is_noticed_as_in_a_file(spark):
    loans = spark.range(9).selectExpr(
        "'p' portfolio_id", "id obligor_id", "1 notional", "0.1 default_probability", "0.4 recovery"
    )
    loans = loans.withColumn("as_of", sql.expr(f"if(obligor_id = 4, DATE '2062-12-18', DATE '{DAY}')"))

    assert "is the date mistyped?" in run(**small_book() | {"obligors": loans}).tranche_prices.first().warning


def test_a_book_too_large_for_one_task(spark):
    loans = spark.range(60_000).selectExpr(
        "'p' portfolio_id", "id obligor_id", "1 notional", "0.1 default_probability", "0.4 recovery"
    )

    assert expected_loss(run(**small_book() | {"obligors": loans})) == 0.06


def test_a_range_of_dates_comes_back_in_one_frame(spark, tmp_path):
    quotes = spark.sql(f"""
        SELECT date_add(DATE '{DAY}', -int(id)) as_of, 'p' market_id, 0.5 detachment, 0.2 + id / 10 base_correlation
        FROM range(3)""")
    book = small_book() | {"as_of": None, "models": [{"copula": "gaussian"}], "market": quotes}

    results = run(**book, from_=DATES[1], to=DAY, output=tmp_path / "{out}")

    fits = {str(row.as_of): row.rho for row in results.calibrations.collect()}
    assert fits == pytest.approx({DATES[1]: 0.3, DAY: 0.2})


def test_read_gives_the_latest_complete_run_alone(desk_output, tmp_path):
    output = shutil.copytree(desk_output, tmp_path / "out")
    shutil.rmtree(output / "runs" / f"as_of={DATES[2]}")
    (output / "_staging-x").mkdir()
    (output / "_staging-x" / f"moving-{DATES[2]}").touch()
    prices = output / "tranche_prices" / f"as_of={DATES[1]}"
    stored = len(pd.read_parquet(prices))
    for name in ("mine.parquet", "part-00000-20200101T000000Z-000000000000.parquet"):
        shutil.copy(next(prices.glob("part-*")), prices / name)

    with pytest.warns(TrancheryWarning, match=f"{DATES[2]} is being published"):
        results = read(output)

    assert len(results.tranche_prices) == stored
    assert set(results.tranche_prices.as_of) == {pd.Timestamp(DATES[1])}
    assert MARKUP in set(results.calibrations.portfolio_id)
    assert "<script>" not in results._repr_html_() and "&lt;script&gt;" in results._repr_html_()
    with pytest.raises(InputError, match=f"no complete results for {DATES[2]}; its dates run from {DATES[0]}"):
        read(output, DATES[2])
    with pytest.raises(InputError, match="has no complete results"):
        read(tmp_path / "absent")
    shutil.rmtree(output / "runs")
    with pytest.raises(RunError, match="no longer in"):
        results.report(tmp_path / "report.html")


def test_read_refuses_a_copy_that_lacks_files(desk_output, tmp_path):
    output = shutil.copytree(desk_output, tmp_path / "out", ignore=shutil.ignore_patterns("tranche_prices"))

    with pytest.raises(RunError, match=r"has 0 of the run's \d+ rows of tranche_prices"):
        read(output)


def test_read_notices_a_run_that_replaces_the_date_meanwhile(desk_output, tmp_path, monkeypatch):
    output = shutil.copytree(desk_output, tmp_path / "out")

    def replaced_after_runs_is_read(stream):
        file = ParquetFile(stream)
        if "tranche_id" in file.schema.names and "price" in file.schema.names:
            shutil.rmtree(output / "runs", ignore_errors=True)
        return file

    monkeypatch.setattr("pyarrow.parquet.ParquetFile", replaced_after_runs_is_read)
    with pytest.raises(RunError, match="another run replaced"):
        read(output)


def test_read_opens_the_first_releases_results_with_no_java_and_no_pyspark():
    stored = ROOT / "src" / "test" / "resources" / "format-1"
    script = "import sys, tranchery; print(len(tranchery.read(sys.argv[1]).tranche_prices), 'pyspark' in sys.modules)"

    printed = subprocess.check_output(
        [sys.executable, "-c", script, stored], env={"PYTHONPATH": ROOT / "src" / "main" / "python"}, text=True
    )

    assert printed.split() == [str(len(plain_rows(pd.read_parquet(stored / "tranche_prices")))), "False"]


def test_the_docs_first_example(spark, monkeypatch, tmp_path):
    code = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").split("```python")[1].split("```")[0]
    monkeypatch.chdir(tmp_path)
    names = {}

    exec(code, names)

    junior, senior = names["results"].tranche_prices.expected_loss
    assert 0.1 * junior + 0.9 * senior == pytest.approx(0.08 * 0.6, abs=1e-5)
