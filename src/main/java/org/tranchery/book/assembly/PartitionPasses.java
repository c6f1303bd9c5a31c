package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.CURVE_ID;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.INDEX_CURVE_ID;
import static org.tranchery.book.row.InputColumn.LGD;
import static org.tranchery.book.row.InputColumn.MATURITY;
import static org.tranchery.book.row.InputColumn.RECOVERY;
import static org.tranchery.book.row.InputColumn.REFERENCE_ID;
import static org.tranchery.book.row.InputTable.CREDIT_CURVES;
import static org.tranchery.book.row.InputTable.DISCOUNT_CURVES;
import static org.tranchery.book.row.InputTable.OBLIGORS;
import static org.tranchery.book.row.InputTable.PORTFOLIOS;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.join.PartitionRows;
import org.tranchery.book.join.RowGroup;
import org.tranchery.book.row.InputRow;
import org.tranchery.market.BasisFactors;

/**
 * What one partition does in each of the {@link Passes}, given what the earlier ones have found.
 */
record PartitionPasses(JoinContext context, PartitionRows rows, Lookups known) {
  /** The strays, and what the partition's portfolios want from other partitions. */
  Lookups survey() {
    Lookups found = new Lookups();
    found.strayRows.addAll(
        strays(
            Stream.of(rows.unclaimed(), rows.all(CREDIT_CURVES), rows.all(DISCOUNT_CURVES))
                .flatMap(groups -> groups)));
    PartitionRows plain = rows.withoutDealColumns();
    if (plain != null) {
      found.strayRowsWithoutDealColumns.addAll(strays(plain.unclaimed()));
    }
    rows.all(PORTFOLIOS).forEach(own -> addWants(own.owner(), own.first(), found));
    return found;
  }

  Lookups solveBases() {
    Lookups found = new Lookups();
    PortfolioAssembler assembler = new PortfolioAssembler(context, rows, known, known.strays());
    known.wantedBases.forEach(
        (key, portfolio) -> {
          Checked<BasisFactors> basis =
              rows.get(PORTFOLIOS, portfolio) == null ? null : assembler.solveBasis(portfolio);
          if (basis != null) {
            found.bases.put(key, basis);
          }
        });
    return found;
  }

  Lookups assembleReferences() {
    Lookups found = new Lookups();
    Function<String, @Nullable Draft> drafts = drafts();
    for (String id : known.wantedReferences) {
      if (rows.get(PORTFOLIOS, id) != null) {
        found.references.put(id, Objects.requireNonNull(drafts.apply(id)));
      }
    }
    return found;
  }

  /**
   * One entry for each portfolio, for each set of bad rows that belongs to none, and for each curve
   * and basis.
   */
  Iterator<BookEntry> assemble() {
    PartitionRows plain = Objects.requireNonNullElse(rows.withoutDealColumns(), rows);
    List<BookEntry> others =
        Stream.concat(
                new PortfolioAssembler(context, plain, known, known.strays())
                    .ofNoPortfolio().stream(),
                new CurvePasses(context, rows, known).results())
            .toList();
    Function<String, @Nullable Draft> drafts = drafts();
    List<String> ids =
        Stream.concat(rows.portfolioIds().stream(), plain.portfolioIds().stream())
            .sorted()
            .distinct()
            .toList();
    Stream<BookEntry> portfolios =
        ids.stream()
            .map(
                id -> {
                  Draft draft =
                      known.references.containsKey(id)
                          ? known.references.get(id)
                          : drafts.apply(id);
                  rows.forget(id);
                  return draft == null ? null : draft.linked(known.references);
                })
            .filter(Objects::nonNull);
    return Stream.concat(portfolios, others.stream()).iterator();
  }

  private Function<String, @Nullable Draft> drafts() {
    PortfolioAssembler whole = new PortfolioAssembler(context, rows, known, known.strays());
    PartitionRows plain = rows.withoutDealColumns();
    return plain == null
        ? whole::draft
        : new DealColumns(
                context,
                new PortfolioAssembler(context, plain, known, known.straysWithoutDealColumns()),
                whole)
            ::draft;
  }

  private List<Stray> strays(Stream<RowGroup> groups) {
    return groups.flatMap(group -> Stray.of(group, context).stream()).toList();
  }

  private void addWants(String id, InputRow portfolio, Lookups found) {
    if (portfolio.has(REFERENCE_ID) && !portfolio.text(REFERENCE_ID).equals(id)) {
      found.wantedReferences.add(portfolio.text(REFERENCE_ID));
    }
    if (portfolio.has(DISCOUNT_CURVE_ID)) {
      found.wantedDiscountCurves.add(portfolio.text(DISCOUNT_CURVE_ID));
    }
    if (!context.tables().contains(CREDIT_CURVES) || !portfolio.problems().isEmpty()) {
      return;
    }
    Discounting discounting = Discounting.of(portfolio);
    RowGroup obligors = rows.get(OBLIGORS, Pools.poolId(id, portfolio));
    List<InputRow> names =
        obligors == null
            ? List.of(portfolio)
            : TotalRows.loansAmong(obligors.read(), obligors.owner(), new ProblemLog(context));
    names.stream()
        .filter(
            row ->
                row.has(CURVE_ID)
                    && !(Loans.hasDefaulted(row, context.date())
                        && (row.has(RECOVERY) || row.has(LGD))))
        .map(row -> row.text(CURVE_ID))
        .distinct()
        .forEach(curve -> found.want(new Lookups.CurveKey(curve, discounting)));
    if (portfolio.has(INDEX_CURVE_ID)) {
      Lookups.BasisKey basis = Pools.basisKey(id, portfolio, names, context.date());
      found.want(basis.index());
      boolean isSolvable =
          (portfolio.has(HORIZON_YEARS) || portfolio.has(MATURITY))
              && !Pools.hasMatured(portfolio, context.date())
              && (obligors == null) == Pools.isHomogeneous(portfolio);
      if (isSolvable) {
        found.want(basis, id);
      }
    }
  }
}
