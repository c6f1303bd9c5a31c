package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputTable.CREDIT_CURVES;
import static org.tranchery.book.row.InputTable.DISCOUNT_CURVES;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.StrippedCurve;

/**
 * What every partition needs to know of the others: the strays, the curves in use, each pool's
 * basis factors, and the portfolios that are references. Each is found once, by one of the {@link
 * Passes}. An executor's tasks share one copy.
 */
public final class Lookups implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A credit curve as it is stripped for some portfolios. */
  record CurveKey(String id, Discounting discounting) implements Serializable {}

  /**
   * A pool under the quotes of an index.
   *
   * @param horizon that of its portfolios, where its names' curves depend on it; otherwise 0
   */
  record BasisKey(String pool, CurveKey index, double horizon) implements Serializable {}

  /** Those of curves include the ones in use. */
  final List<Stray> strayRows = new ArrayList<>();

  final List<Stray> strayRowsWithoutDealColumns = new ArrayList<>();

  final Set<String> wantedDiscountCurves = new HashSet<>();
  final Map<String, Set<Discounting>> wantedCreditCurves = new HashMap<>();

  /** With the portfolio whose partition solves it: the first that uses it. */
  final Map<BasisKey, String> wantedBases = new HashMap<>();

  final Set<String> wantedReferences = new HashSet<>();

  /**
   * A curve that has no rows on the date is here, as a failure, only if it has some on the date
   * before.
   */
  final Map<String, Checked<DiscountCurve>> discountCurves = new HashMap<>();

  final Map<CurveKey, Checked<StrippedCurve>> creditCurves = new HashMap<>();
  final Map<BasisKey, Checked<BasisFactors>> bases = new HashMap<>();
  final Map<String, Draft> references = new HashMap<>();

  private transient @Nullable Strays strays;
  private transient @Nullable Strays straysWithoutDealColumns;

  /** Adds what a partition has found. */
  void add(Lookups part) {
    strayRows.addAll(part.strayRows);
    strayRowsWithoutDealColumns.addAll(part.strayRowsWithoutDealColumns);
    wantedDiscountCurves.addAll(part.wantedDiscountCurves);
    part.wantedCreditCurves.forEach(
        (id, ways) -> ways.forEach(discounting -> want(new CurveKey(id, discounting))));
    part.wantedBases.forEach(this::want);
    wantedReferences.addAll(part.wantedReferences);

    discountCurves.putAll(part.discountCurves);
    creditCurves.putAll(part.creditCurves);
    bases.putAll(part.bases);
    references.putAll(part.references);
  }

  void want(CurveKey curve) {
    wantedCreditCurves.computeIfAbsent(curve.id(), id -> new HashSet<>()).add(curve.discounting());
  }

  void want(BasisKey basis, String portfolio) {
    wantedBases.merge(basis, portfolio, BinaryOperator.minBy(Comparator.naturalOrder()));
  }

  /** Null if the curve is missing or bad. */
  @Nullable DiscountCurve discountCurve(Discounting discounting) {
    Checked<DiscountCurve> curve = discountCurves.get(discounting.curveId());
    return discounting.curveId().isEmpty()
        ? new DiscountCurve.Flat(discounting.rate())
        : curve == null ? null : curve.value();
  }

  synchronized Strays strays() {
    if (strays == null) {
      strays = new Strays(strayRows.stream().filter(stray -> !isInUse(stray)).toList());
    }
    return strays;
  }

  synchronized Strays straysWithoutDealColumns() {
    if (straysWithoutDealColumns == null) {
      straysWithoutDealColumns = new Strays(strayRowsWithoutDealColumns);
    }
    return straysWithoutDealColumns;
  }

  private boolean isInUse(Stray stray) {
    return stray.table() == CREDIT_CURVES
        ? wantedCreditCurves.containsKey(stray.owner())
        : stray.table() == DISCOUNT_CURVES && wantedDiscountCurves.contains(stray.owner());
  }
}
