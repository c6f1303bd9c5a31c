package org.tranchery.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Facility;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PaymentSchedule;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.job.result.ResultRow;
import org.tranchery.loss.PoolPaths;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.portfolio.RemainingDeal;
import org.tranchery.pricing.TrancheRunOff;
import org.tranchery.pricing.TrancheValue;

/** The rows that describe a pool: its summary, and its run-off with that of its tranches. */
public final class PoolRows {
  private PoolRows() {}

  /** Of the survivors; empty once the deal has ended. */
  public static Optional<ResultRow> summary(Portfolio original) {
    return Optional.ofNullable(RemainingDeal.of(original))
        .map(
            portfolio ->
                portfolio.deal().pool() instanceof ListedPool listed
                    ? summary(portfolio, listed)
                    : summary(portfolio, (HomogeneousPool) portfolio.deal().pool()));
  }

  private static ResultRow summary(Portfolio portfolio, HomogeneousPool pool) {
    Deal deal = portfolio.deal();
    return new ResultRow.PoolSummary(
        deal.id(),
        null,
        pool.obligorCount(),
        pool.obligorCount(),
        pool.notional(),
        portfolio.market().creditCurves().get(0).defaultProbability(deal.horizon()),
        1 - pool.recovery(),
        deal.term() == null ? null : deal.horizon(),
        (double) pool.obligorCount(),
        null,
        1 / (double) pool.obligorCount(),
        0,
        null,
        null);
  }

  private static ResultRow summary(Portfolio portfolio, ListedPool pool) {
    Deal deal = portfolio.deal();
    double probability = 0;
    double lgd = 0;
    double squares = 0;
    double[] bySector = new double[pool.sectorCount()];
    for (int i = 0; i < pool.size(); i++) {
      double share = pool.notional(i) / pool.notional();
      probability +=
          share * portfolio.market().creditCurves().get(i).defaultProbability(deal.horizon());
      lgd += share * (1 - pool.recovery(i));
      squares += share * share;
      if (pool.sector(i) != ListedPool.NO_SECTOR) {
        bySector[pool.sector(i)] += share;
      }
    }
    int obligor = largest(pool.size(), pool::notional);
    int sector = largest(bySector.length, s -> bySector[s]);
    return new ResultRow.PoolSummary(
        deal.id(),
        null,
        pool.size(),
        pool.loanCount(),
        pool.notional(),
        probability,
        lgd,
        deal.term() == null ? null : life(pool, deal.horizon()),
        1 / squares,
        pool.id(obligor),
        pool.notional(obligor) / pool.notional(),
        bySector.length,
        sector < 0 ? null : pool.sectorName(sector),
        sector < 0 ? null : bySector[sector]);
  }

  /** The first of the largest; negative where there is none. */
  private static int largest(int count, IntToDoubleFunction size) {
    return IntStream.range(0, count)
        .reduce((best, next) -> size.applyAsDouble(next) > size.applyAsDouble(best) ? next : best)
        .orElse(-1);
  }

  private static double life(ListedPool pool, double horizon) {
    if (!pool.amortises()) {
      return horizon;
    }
    double sum = 0;
    for (int i = 0; i < pool.size(); i++) {
      for (Facility loan : pool.loans(i)) {
        sum += loan.notional() * loan.repayment().life(horizon);
      }
    }
    return sum / pool.notional();
  }

  /** None unless the loans repay. */
  static List<ResultRow> runOff(DealPricer pricer, List<TrancheValue> values) {
    Term term = pricer.portfolio.deal().term();
    if (term == null || pricer.hasEnded() || !pricer.remaining().deal().pool().amortises()) {
      return List.of();
    }
    double[] ends = PaymentSchedule.of(term).dates();
    List<PoolPaths.Extent> lost = pricer.engines().losses().extents(ends);
    List<PoolPaths.Extent> repaid = pricer.engines().writeDowns().extents(ends);
    List<ResultRow> rows = new ArrayList<>();
    rows.add(row(pricer, null, 0, 1, 0));
    for (int date = 0; date < ends.length; date++) {
      double loss = lost.get(date).mean();
      rows.add(
          row(pricer, null, ends[date], Math.max(0, 1 - loss - repaid.get(date).mean()), loss));
    }
    for (TrancheValue value : values) {
      TrancheRunOff path = value.runOff();
      if (path != null) {
        rows.add(row(pricer, value.tranche(), 0, 1, 0));
        for (double end : ends) {
          int date = Arrays.binarySearch(path.times(), end);
          rows.add(
              row(pricer, value.tranche(), end, path.outstanding()[date], path.losses()[date]));
        }
      }
    }
    return rows;
  }

  /** With no tranche, the row is the pool's. */
  private static ResultRow row(
      DealPricer pricer, @Nullable Tranche tranche, double years, double left, double lost) {
    return new ResultRow.RunOff(
        pricer.portfolio.id(),
        pricer.model.name(),
        tranche == null ? null : tranche.id(),
        tranche == null ? 0 : tranche.attachment(),
        tranche == null ? 1 : tranche.detachment(),
        years,
        left,
        lost);
  }
}
