package org.tranchery.job.result;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tranchery.text.Labelled;

/** The result tables. A table's name is its {@link #label}, and its columns are its record's. */
@SuppressWarnings("ImmutableEnumChecker") // Nothing changes a column list or a constructor.
public enum ResultTable implements Labelled {
  CALIBRATIONS(ResultRow.Calibration.class),
  CALIBRATION_GRID(ResultRow.CalibrationGrid.class),
  IMPLIED_CORRELATIONS(ResultRow.ImpliedCorrelation.class),
  TRANCHE_PRICES(ResultRow.TranchePrice.class),
  SKEWS(ResultRow.SkewPoint.class),
  SCENARIO_PRICES(ResultRow.ScenarioPrice.class),
  PNL_EXPLAIN(ResultRow.PnlExplain.class),
  POOL_SUMMARY(ResultRow.PoolSummary.class),
  RUN_OFF(ResultRow.RunOff.class),
  PORTFOLIO_RISK(ResultRow.PortfolioRisk.class),
  TRANCHE_RISK(ResultRow.TrancheRisk.class),
  OBLIGOR_RISK(ResultRow.ObligorRisk.class),
  STRIPPED_CURVES(ResultRow.CurvePoint.class),
  BASIS_FACTORS(ResultRow.BasisFactor.class),
  BOOK_VALUES(ResultRow.BookValue.class),
  BOOK_RISK(ResultRow.BookRisk.class),
  FAILURES(ResultRow.Failure.class),
  RUNS(RunRow.class);

  /** The first column of every table, which the writer adds before {@link #columns}. */
  public static final String RUN_ID = "run_id";

  private static final List<ResultTable> ALL = List.of(values());

  private final Class<?> rowType;
  private final List<Column> columns;
  private final Constructor<?> constructor;

  ResultTable(Class<? extends Record> rowType) {
    RecordComponent[] components = rowType.getRecordComponents();
    this.rowType = rowType;
    this.columns = Arrays.stream(components).map(Column::new).toList();
    try {
      this.constructor =
          rowType.getConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new LinkageError("no canonical constructor in " + rowType, e);
    }
  }

  public static ResultTable of(Class<?> rowType) {
    for (ResultTable table : ALL) {
      if (table.rowType == rowType) {
        return table;
      }
    }
    throw new IllegalArgumentException("no table holds " + rowType);
  }

  public static Optional<ResultTable> named(String label) {
    return ALL.stream().filter(table -> table.label().equals(label)).findFirst();
  }

  public Class<?> rowType() {
    return rowType;
  }

  public List<Column> columns() {
    return columns;
  }

  /** The row with these cells, in the order of {@link #columns}. */
  public Object newRow(@Nullable Object[] cells) {
    try {
      return constructor.newInstance(cells);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("not a row of " + label(), e);
    }
  }
}
