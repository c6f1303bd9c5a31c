package org.tranchery.report.portfolio;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.job.result.ResultRow.CalibrationGrid;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.job.result.ResultRow.ImpliedCorrelation;
import org.tranchery.job.result.ResultRow.ObligorRisk;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.PoolSummary;
import org.tranchery.job.result.ResultRow.PortfolioRisk;
import org.tranchery.job.result.ResultRow.RunOff;
import org.tranchery.job.result.ResultRow.ScenarioPrice;
import org.tranchery.job.result.ResultRow.SkewPoint;
import org.tranchery.job.result.ResultRow.TranchePrice;
import org.tranchery.job.result.ResultRow.TrancheRisk;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.overview.WarningSummary;
import org.tranchery.store.PublishedDate;

/** The rows that one portfolio's section is drawn from: a bounded number from each table. */
public final class PortfolioRows {
  static final int MAX_ROWS = 4000;

  private static final List<Class<? extends ResultRow>> KEPT =
      List.of(
          Calibration.class,
          CalibrationGrid.class,
          ImpliedCorrelation.class,
          TranchePrice.class,
          SkewPoint.class,
          ScenarioPrice.class,
          PnlExplain.class,
          PoolSummary.class,
          RunOff.class,
          PortfolioRisk.class,
          TrancheRisk.class,
          Failure.class);

  public final String id;
  final CostliestObligors obligors = new CostliestObligors();
  final WarningSummary warnings = new WarningSummary();
  final NavigableMap<LocalDate, List<Calibration>> history = new TreeMap<>();
  private final Map<Class<?>, FirstRows<?>> tables = new HashMap<>();

  private PortfolioRows(String id) {
    this.id = id;
  }

  /** Reads each table for all the portfolios, and the fits of each date in {@code history}. */
  public static List<PortfolioRows> read(
      PublishedDate date, List<PublishedDate> history, List<String> ids) throws IOException {
    if (ids.isEmpty()) {
      return List.of();
    }
    Map<String, PortfolioRows> all = new LinkedHashMap<>();
    ids.forEach(id -> all.put(id, new PortfolioRows(id)));
    Function<ResultRow, PortfolioRows> owner =
        row -> Objects.requireNonNull(all.get(row.portfolioId()));
    for (Class<? extends ResultRow> rowType : KEPT) {
      date.read(rowType, ids, row -> owner.apply(row).keep(rowType, row));
    }
    all.values()
        .forEach(
            rows -> rows.of(TranchePrice.class).items().forEach(rows.obligors::noteOutstanding));
    date.read(ObligorRisk.class, ids, row -> owner.apply(row).addObligor(row));
    date.read(ObligorRisk.class, ids, row -> owner.apply(row).obligors.secondPass(row));
    for (PublishedDate past : history) {
      all.values().forEach(rows -> rows.history.put(past.asOf(), new ArrayList<>()));
      past.read(
          Calibration.class, ids, fit -> owner.apply(fit).history.lastEntry().getValue().add(fit));
    }
    return List.copyOf(all.values());
  }

  @SuppressWarnings("unchecked") // Each entry is made here, for its own key.
  public <T> FirstRows<T> of(Class<T> rowType) {
    return (FirstRows<T>)
        tables.computeIfAbsent(rowType, key -> new FirstRows<>(MAX_ROWS, RowOrder.of(rowType)));
  }

  boolean hasMoreRowsThanKept() {
    return tables.values().stream().anyMatch(rows -> rows.seen() > MAX_ROWS);
  }

  private <T extends ResultRow> void keep(Class<T> rowType, ResultRow row) {
    of(rowType).add(rowType.cast(row));
    warnings.add(row);
  }

  private void addObligor(ObligorRisk row) {
    warnings.add(row);
    obligors.firstPass(row);
  }
}
