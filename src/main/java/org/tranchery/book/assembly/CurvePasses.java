package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.AS_OF;
import static org.tranchery.book.row.InputTable.CREDIT_CURVES;
import static org.tranchery.book.row.InputTable.DISCOUNT_CURVES;
import static org.tranchery.book.row.InputTable.PORTFOLIOS;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.PartitionRows;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Problem.Code;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.StrippedCurve;
import org.tranchery.text.InputText;

/** Builds, in one partition, those of the wanted curves whose rows it holds. */
record CurvePasses(JoinContext context, PartitionRows rows, Lookups known) {
  Lookups buildDiscountCurves() {
    Lookups found = new Lookups();
    for (String id : known.wantedDiscountCurves) {
      this.<DiscountCurve>build(DISCOUNT_CURVES, id, CurveRows::discountCurve)
          .ifPresent(curve -> found.discountCurves.put(id, curve));
    }
    return found;
  }

  Lookups stripCreditCurves() {
    Lookups found = new Lookups();
    Map<Discounting, CurveStripper> strippers = new HashMap<>();
    known.wantedCreditCurves.forEach(
        (id, ways) -> {
          for (Discounting way : ways) {
            DiscountCurve discount = known.discountCurve(way);
            if (discount != null) {
              this.<StrippedCurve>build(
                      CREDIT_CURVES,
                      id,
                      curve ->
                          curve.strip(
                              strippers.computeIfAbsent(way, w -> new CurveStripper(discount)),
                              way.calendar()))
                  .ifPresent(curve -> found.creditCurves.put(new Lookups.CurveKey(id, way), curve));
            }
          }
        });
    return found;
  }

  /** The rows of {@code stripped_curves} and {@code basis_factors} that fall to this partition. */
  Stream<BookEntry> results() {
    Stream<List<ResultRow>> curves =
        rows.all(CREDIT_CURVES)
            .flatMap(
                group ->
                    known.wantedCreditCurves.getOrDefault(group.owner(), Set.of()).stream()
                        .map(way -> curveRows(new Lookups.CurveKey(group.owner(), way))));
    Stream<List<ResultRow>> bases =
        known.wantedBases.entrySet().stream()
            .filter(basis -> rows.get(PORTFOLIOS, basis.getValue()) != null)
            .map(basis -> basisRows(basis.getKey()));
    return Stream.concat(curves, bases)
        .filter(results -> !results.isEmpty())
        .map(BookEntry::ofMarketData);
  }

  private <T extends Serializable> Optional<Checked<T>> build(
      InputTable table, String id, Function<CurveRows, Checked<T>> builder) {
    RowGroup group = rows.get(table, id);
    if (group != null) {
      return Optional.of(builder.apply(new CurveRows(group, rows, known.strays(), context)));
    }
    return rows.ofOtherDates(table, id).stream()
        .findFirst()
        .map(
            row -> {
              ProblemLog log = new ProblemLog(context);
              log.fail(
                  Code.UNKNOWN_CURVE,
                  "the curve %s is stale: %s has rows for it on %s, but none on %s"
                      .formatted(
                          InputText.quote(id), table.label(), row.date(AS_OF), context.date()),
                  row);
              return log.checked(null);
            });
  }

  private List<ResultRow> curveRows(Lookups.CurveKey key) {
    StrippedCurve curve = valueOf(known.creditCurves.get(key));
    List<ResultRow> results = new ArrayList<>();
    for (int i = 0; curve != null && i < curve.quotes().points().size(); i++) {
      CreditQuote point = curve.quotes().points().get(i);
      double years = curve.hazards().times()[i];
      double recovery = curve.quotes().recovery();
      Discounting way = key.discounting();
      results.add(
          new ResultRow.CurvePoint(
              key.id(),
              orNull(way.curveId()),
              way.curveId().isEmpty() ? way.rate() : null,
              orNull(way.calendar().id()),
              point.pillar().date() == null ? point.pillar().label() : null,
              maturity(point),
              years,
              point.kind().label(),
              point.value(),
              Double.isNaN(recovery) ? null : recovery,
              curve.hazards().rates()[i],
              Math.exp(-curve.cumulativeHazard(years)),
              curve.repricingErrors().get(i)));
    }
    return results;
  }

  private List<ResultRow> basisRows(Lookups.BasisKey key) {
    BasisFactors basis = valueOf(known.bases.get(key));
    StrippedCurve index = valueOf(known.creditCurves.get(key.index()));
    List<ResultRow> results = new ArrayList<>();
    for (int i = 0; basis != null && index != null && i < basis.factors().times().length; i++) {
      Discounting way = key.index().discounting();
      results.add(
          new ResultRow.BasisFactor(
              key.pool(),
              key.index().id(),
              orNull(way.curveId()),
              way.curveId().isEmpty() ? way.rate() : null,
              orNull(way.calendar().id()),
              key.horizon() == 0 ? null : key.horizon(),
              Objects.requireNonNull(maturity(index.quotes().points().get(i))),
              basis.factors().times()[i],
              basis.factors().rates()[i]));
    }
    return results;
  }

  private @Nullable String maturity(CreditQuote point) {
    return point.isCds() || point.pillar().date() != null
        ? point.pillar().cdsMaturity(context.date()).toString()
        : null;
  }

  private static <T extends Serializable> @Nullable T valueOf(@Nullable Checked<T> checked) {
    return checked == null ? null : checked.value();
  }

  private static @Nullable String orNull(String id) {
    return id.isEmpty() ? null : id;
  }
}
