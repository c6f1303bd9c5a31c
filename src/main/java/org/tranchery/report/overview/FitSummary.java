package org.tranchery.report.overview;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tranchery.job.result.ResultRow.Calibration;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.FitErrorUnit;
import org.tranchery.report.layout.Layout;
import org.tranchery.report.layout.ResultLayouts;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.report.layout.TextTable;
import org.tranchery.report.layout.Units;
import org.tranchery.spark.run.FitRange;

/**
 * One pass over a date's fits. Errors are ranked within each model: targets differ in their units,
 * and a model with fewer parameters would otherwise fill the list.
 */
public final class FitSummary {
  private static final int WORST_ROWS = 12;
  private static final int WORST_ROWS_OF_ONE_PORTFOLIO = 5;
  private static final int BOUND_ROWS = 10;

  private static final Comparator<Calibration> WORST_FIRST =
      Comparator.comparingDouble((Calibration fit) -> -Objects.requireNonNullElse(fit.mse(), -1.0))
          .thenComparing(RowOrder.of(Calibration.class));

  private static final Layout<Calibration> BRIEF =
      ResultLayouts.of(Calibration.class).without("ρ", "Copula", "Method", "Target", "Warning");

  private final Map<String, FirstRows<Calibration>> worst = new TreeMap<>(RowOrder.NAMES);
  private final Map<String, FitRange> ranges = new HashMap<>();
  private final FirstRows<Calibration> atBound = new FirstRows<>(BOUND_ROWS, WORST_FIRST);

  void add(Calibration fit) {
    worst.computeIfAbsent(fit.model(), name -> new FirstRows<>(WORST_ROWS, WORST_FIRST)).add(fit);
    ranges.merge(fit.model(), FitRange.of(fit), FitRange::plus);
    if (fit.status().equals("at_bound")) {
      atBound.add(fit);
    }
  }

  public List<String> modelNames() {
    return List.copyOf(worst.keySet());
  }

  long count() {
    return ranges.values().stream().mapToLong(FitRange::fits).sum();
  }

  /** Whether any fit was compared with quotes, without which none is worse than another. */
  public boolean hasErrors() {
    return ranges.values().stream().anyMatch(range -> !range.mse().isEmpty());
  }

  /** Each model's worst portfolio, then each one's second worst, and so on. */
  public List<String> worstPortfolios(int limit) {
    return IntStream.range(0, WORST_ROWS)
        .boxed()
        .flatMap(
            rank -> inexactModels().stream().flatMap(fits -> fits.stream().skip(rank).limit(1)))
        .map(Calibration::portfolioId)
        .distinct()
        .limit(limit)
        .toList();
  }

  /** Leaves out the models that reprice every quote, unless all do: their errors are rounding. */
  private List<List<Calibration>> inexactModels() {
    List<List<Calibration>> all = worst.values().stream().map(FirstRows::items).toList();
    List<List<Calibration>> inexact =
        all.stream()
            .filter(fits -> fits.get(0).mse() != null && !FitErrorUnit.isZero(fits.get(0)))
            .toList();
    return inexact.isEmpty() ? all : inexact;
  }

  /** How each model's fits vary over the portfolios. */
  public static <T> Layout<T> rangeLayout(
      Map<String, FitRange> ranges, Function<T, String> model, Function<T, String> target) {
    Function<T, FitRange> of = row -> Objects.requireNonNull(ranges.get(model.apply(row)));
    return new Layout<T>("", "Lowest and highest over the portfolios.")
        .text("Model", model)
        .figure(
            "Fit error", row -> text(of.apply(row).mse(), FitErrorUnit.of(target.apply(row))::text))
        .figure("ν", row -> text(of.apply(row).nu(), Units::nu))
        .figure("ρ", row -> text(of.apply(row).rho(), Units::correlation))
        .figure("Fits", row -> Units.count(of.apply(row).fits()))
        .figure("At a bound", row -> Units.count(of.apply(row).atBound()));
  }

  /** For example {@code 1.000 to 2.500 pts}. */
  private static String text(FitRange.Span span, DoubleFunction<String> unit) {
    String low = span.isEmpty() ? "" : unit.apply(span.min());
    String high = span.isEmpty() ? "" : unit.apply(span.max());
    return low.equals(high) ? low : low.replaceFirst(" .*", "") + " to " + high;
  }

  TextTable byModel() {
    return rangeLayout(ranges, Calibration::model, Calibration::target)
        .text("Copula", Calibration::copula)
        .text("Method", Calibration::method)
        .text("Target", fit -> fit.mse() == null ? null : fit.target())
        .table(worst.values().stream().map(fits -> fits.items().get(0)).toList());
  }

  /** With one portfolio there is nothing to rank but its models, among those with one target. */
  TextTable worst() {
    boolean onePortfolio = ranges.values().stream().allMatch(range -> range.fits() == 1);
    Map<String, List<Calibration>> groups =
        inexactModels().stream()
            .flatMap(List::stream)
            .filter(fit -> fit.mse() != null && !FitErrorUnit.isZero(fit))
            .sorted(WORST_FIRST)
            .collect(
                groupingBy(
                    fit -> onePortfolio ? fit.target() : fit.model(),
                    () -> new TreeMap<>(RowOrder.NAMES),
                    toList()));
    int rows = onePortfolio ? WORST_ROWS_OF_ONE_PORTFOLIO : WORST_ROWS;
    int each = Math.max(1, rows / Math.max(1, groups.size()));
    String within = onePortfolio ? "for each target. " : "under each model. ";
    return BRIEF
        .leading("Model", "Portfolio", "Fit error")
        .table(groups.values().stream().flatMap(fits -> fits.stream().limit(each)).toList())
        .titled("", "The largest errors " + within + ResultLayouts.FIT_ERROR);
  }

  TextTable atBound() {
    return BRIEF
        .without("Status")
        .table(atBound)
        .titled(
            "",
            "The search stopped at the end of its range, so a better fit may lie beyond it, or the"
                + " copula may not suit these quotes. Largest errors first.");
  }
}
