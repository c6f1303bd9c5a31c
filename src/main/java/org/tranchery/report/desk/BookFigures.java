package org.tranchery.report.desk;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.result.ResultRow.BookRisk;
import org.tranchery.job.result.ResultRow.BookValue;
import org.tranchery.job.result.ResultRow.PnlExplain;
import org.tranchery.job.result.ResultRow.ScenarioPrice;
import org.tranchery.report.layout.FirstRows;
import org.tranchery.report.layout.RowOrder;
import org.tranchery.text.Labelled;

/**
 * What the result tables say of one book, or of all the books, in one currency and under one model.
 */
final class BookFigures {
  private static final int NAMES = 7;

  /**
   * Which positions are summed.
   *
   * @param book null for the positions that name none, and for a total
   */
  record BookKey(String model, @Nullable String currency, boolean isTotal, @Nullable String book) {
    static final Comparator<BookKey> ORDER =
        Comparator.comparing(BookKey::model, RowOrder.NAMES)
            .thenComparing(BookKey::currency, Comparator.nullsLast(RowOrder.NAMES))
            .thenComparing(BookKey::isTotal)
            .thenComparing(BookKey::book, Comparator.nullsLast(RowOrder.NAMES));

    String name() {
      return isTotal ? "All books" : Objects.requireNonNullElse(book, "(no book)");
    }
  }

  /** The columns of {@code pnl_explain}, and their sums. Cash is positive when received. */
  @SuppressWarnings("ImmutableEnumChecker") // Each is an accessor.
  enum Part implements Labelled {
    TIME(PnlExplain::time),
    RATES(PnlExplain::rates),
    SPREADS(PnlExplain::spreads),
    DEFAULTS(PnlExplain::defaults),
    CORRELATION(PnlExplain::correlation),
    POSITION(PnlExplain::position),
    TOTAL(PnlExplain::total),
    COUPONS(PnlExplain::coupons),
    DEFAULT_ACCRUAL(PnlExplain::defaultAccrual),
    LOSSES_PAID(move -> -move.lossesPaid()),
    CASH(Part::cash),
    WITH_CASH(move -> move.total() + cash(move));

    static final List<Part> STEPS = List.of(TIME, RATES, SPREADS, DEFAULTS, CORRELATION, POSITION);

    private final Column column;

    Part(Column column) {
      this.column = column;
    }

    private static double cash(PnlExplain move) {
      return zeroIfNull(move.coupons()) + zeroIfNull(move.defaultAccrual()) - move.lossesPaid();
    }

    String heading() {
      return StringUtils.capitalize(label().replace('_', ' '));
    }

    private interface Column extends Function<PnlExplain, @Nullable Double> {}
  }

  /** An exact sum, so that it does not depend on the order of the rows. */
  static final class Sum {
    private BigDecimal total = BigDecimal.ZERO;
    long terms;
    boolean isIncomplete;
    boolean isWarned;

    void add(@Nullable Double amount, boolean incomplete, @Nullable String warning) {
      if (amount != null) {
        total = total.add(BigDecimal.valueOf(amount));
        terms++;
      }
      isIncomplete |= incomplete;
      isWarned |= warning != null;
    }

    double value() {
      return total.doubleValue();
    }
  }

  final BookKey key;
  final Sum value = new Sum();
  final Sum earlierValue = new Sum();
  final Sum cs01 = new Sum();
  final Map<String, Sum> scenarios = new TreeMap<>(RowOrder.NAMES);
  final Map<Part, Sum> move = new EnumMap<>(Part.class);
  final FirstRows<BookRisk> largestCs01 = largest(NAMES, risk -> Math.abs(zeroIfNull(risk.cs01())));
  final FirstRows<BookRisk> largestJumps =
      largest(NAMES, risk -> Math.abs(zeroIfNull(risk.jumpToDefault())));
  final FirstRows<BookRisk> worstJump = largest(1, risk -> -zeroIfNull(risk.jumpToDefault()));
  long positions;
  @Nullable String warning;

  BookFigures(BookKey key) {
    this.key = key;
  }

  void addValue(BookValue row) {
    value.add(row.mtm(), isIncomplete(row.status()), row.warning());
    positions += row.positions();
    warning = key.isTotal ? null : row.warning();
  }

  void addEarlierValue(BookValue row) {
    earlierValue.add(row.mtm(), isIncomplete(row.status()), null);
  }

  /** A total has no names, since a name's rows in several books would have to be netted. */
  void addRisk(BookRisk row) {
    cs01.add(row.cs01(), isIncomplete(row.status()), row.warning());
    if (!key.isTotal && row.cs01() != null) {
      largestCs01.add(row);
    }
    if (!key.isTotal && row.jumpToDefault() != null) {
      largestJumps.add(row);
      worstJump.add(row);
    }
  }

  void addScenario(ScenarioPrice row) {
    scenarios
        .computeIfAbsent(row.scenario(), name -> new Sum())
        .add(row.pnl(), false, row.warning());
  }

  void addMove(PnlExplain row) {
    for (Part part : Part.values()) {
      move.computeIfAbsent(part, first -> new Sum())
          .add(part.column.apply(row), false, row.warning());
    }
  }

  /** Whether a sum over positions leaves out any of the book's. */
  boolean lacksPositions(Sum sum) {
    return value.isIncomplete || sum.terms < positions;
  }

  /** The largest loss first. */
  List<Map.Entry<String, Sum>> scenariosByLoss() {
    return scenarios.entrySet().stream()
        .sorted(Comparator.comparingDouble(scenario -> scenario.getValue().value()))
        .toList();
  }

  static boolean isIncomplete(String status) {
    return !status.equals("complete");
  }

  static double zeroIfNull(@Nullable Double amount) {
    return Objects.requireNonNullElse(amount, 0.0);
  }

  private static FirstRows<BookRisk> largest(int count, Function<BookRisk, Double> size) {
    return new FirstRows<>(
        count, Comparator.comparing(size).reversed().thenComparing(RowOrder.of(BookRisk.class)));
  }
}
