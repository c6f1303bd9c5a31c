package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputTable.CREDIT_CURVES;
import static org.tranchery.book.row.InputTable.DISCOUNT_CURVES;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.StrippedCurve;

/** Looks up the curves that one portfolio names, and logs the faults of each once. */
final class PortfolioCurves {
  private final JoinContext context;
  private final Lookups lookups;
  private final InputRow portfolio;
  private final Discounting discounting;
  private final ProblemLog log;
  private final Map<String, Optional<StrippedCurve>> used = new HashMap<>();
  private int missing;

  PortfolioCurves(JoinContext context, Lookups lookups, InputRow portfolio, ProblemLog log) {
    this.context = context;
    this.lookups = lookups;
    this.portfolio = portfolio;
    this.log = log;
    discounting = Discounting.of(portfolio);
  }

  /** Of no use if the log has a failure. */
  DiscountCurve discountCurve() {
    if (!discounting.curveId().isEmpty()) {
      use(
          lookups.discountCurves.get(discounting.curveId()),
          DISCOUNT_CURVES,
          DISCOUNT_CURVE_ID,
          portfolio);
    }
    return Objects.requireNonNullElse(lookups.discountCurve(discounting), DiscountCurve.NONE);
  }

  /**
   * The curve that a cell names; null, with a failure, if it or the discount curve is missing or
   * bad.
   */
  @Nullable StrippedCurve creditCurve(InputRow row, InputColumn column) {
    String id = row.text(column);
    if (!used.containsKey(id) && lookups.discountCurve(discounting) != null) {
      used.put(
          id,
          Optional.ofNullable(
              use(
                  lookups.creditCurves.get(new Lookups.CurveKey(id, discounting)),
                  CREDIT_CURVES,
                  column,
                  row)));
    }
    return used.getOrDefault(id, Optional.empty()).orElse(null);
  }

  /** The curve of a row that does not depend on it; null if it is missing or bad. */
  @Nullable StrippedCurve unusedCreditCurve(InputRow row) {
    Checked<StrippedCurve> curve =
        lookups.creditCurves.get(new Lookups.CurveKey(row.text(CURVE_ID), discounting));
    return curve == null ? null : curve.value();
  }

  /** The discount curve that {@code discount_rate} overrides; null if it is missing or bad. */
  @Nullable DiscountCurve unusedDiscountCurve() {
    Checked<DiscountCurve> curve = lookups.discountCurves.get(portfolio.text(DISCOUNT_CURVE_ID));
    return curve == null ? null : curve.value();
  }

  private <T extends Serializable> @Nullable T use(
      @Nullable Checked<T> curve, InputTable table, InputColumn column, InputRow row) {
    if (curve != null) {
      return log.use(curve);
    }
    if (missing++ < RowGroup.MOST_BAD_ROWS) {
      String cause =
          context.tables().contains(table)
              ? table.label()
                  + " has no rows for it on "
                  + context.date()
                  + lookups.strays().hint(table, row.text(column))
              : "there is no " + table.label() + " table";
      log.fail(
          Code.UNKNOWN_CURVE,
          "%s is %s, but %s".formatted(column.label(), row.shown(column), cause),
          row);
    }
    return null;
  }
}
