"""Folders that Spark wrote must give the rows that Spark reads back from them."""

import pandas as pd


def write_and_read(spark, book):
    spark.sql(
        "SELECT 'p' portfolio_id, id obligor_id, power(2, id) notional, 0.1D default_probability, 0.4D recovery,"
        " array('US.MD', 'readme', 'a b/c%', NULL)[int(id)] state, id % 2 _batch FROM range(4)"
    ).write.partitionBy("_batch", "state").parquet(str(book / "obligors"))

    (book / "_feed").mkdir()
    for batch in range(4):
        (book / "_feed" / f"{batch}.csv").write_text(f"p,t{batch},0,0.{batch + 1},desk {batch % 2}:x\n")
    (
        spark.readStream.option("maxFilesPerTrigger", 1)
        .schema("portfolio_id STRING, tranche_id STRING, attachment DOUBLE, detachment DOUBLE, desk STRING")
        .csv(str(book / "_feed"))
        .writeStream.partitionBy("desk")
        .trigger(availableNow=True)
        .start(str(book / "tranches"), format="parquet", checkpointLocation=str(book / "_checkpoint"))
        .awaitTermination()
    )
    # As if the stream had died after it wrote the last batch's files, before it logged them.
    (book / "tranches" / "_spark_metadata" / "3.compact").unlink()

    return {
        "notional": spark.read.parquet(str(book / "obligors")).groupBy().sum("notional").first()[0],
        "tranches": sorted(row.tranche_id for row in spark.read.parquet(str(book / "tranches")).collect()),
    }


def test_partitions_and_streams_give_what_spark_reads(spark, tranchery, tmp_path):
    read = write_and_read(spark, tmp_path)
    (tmp_path / "portfolios.csv").write_text("portfolio_id\np\n")
    (tmp_path / "job.json").write_text('{"models": [{"copula": "gaussian", "rho": 0.3}]}')
    flags = ["--input", tmp_path, "--job", tmp_path / "job.json", "--as-of", "2026-12-18"]

    run = tranchery("run", *flags, "--output", tmp_path / "out")

    assert run.returncode == 0, run.stdout + run.stderr
    assert (read["notional"], len(read["tranches"]), len(list(tmp_path.glob("tranches/*/*.parquet")))) == (15, 3, 4)
    prices = pd.read_parquet(tmp_path / "out" / "tranche_prices")
    assert sorted(prices.tranche_id) == read["tranches"]
    assert set((prices.notional / prices.detachment).round(9)) == {read["notional"]}
    assert prices.warning.isna().all()
