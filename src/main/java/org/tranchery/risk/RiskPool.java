package org.tranchery.risk;

import org.tranchery.copula.Dependence;
import org.tranchery.domain.DefaultRisk;
import org.tranchery.domain.HomogeneousPool;
import org.tranchery.domain.ListedPool;
import org.tranchery.domain.Pool;
import org.tranchery.loss.Grouping;
import org.tranchery.loss.Names;

/** A pool's obligors in groups, with those that lose nothing today, as they still carry risk. */
final class RiskPool {
  /** The id of the one row that stands for every obligor of a homogeneous pool. */
  private static final String EACH = "(each)";

  /** Scenarios rarer than about 1e-8 are left out, and these defaults happen in them. */
  private static final double RARE = 1e-6;

  private final Pool pool;
  private final boolean isLarge;
  private final Names names;
  private final int[] groupOf;
  private final double[] notionalShares;

  RiskPool(Pool pool, boolean usesOwnLoadings, boolean isLarge) {
    this.pool = pool;
    this.isLarge = isLarge;
    if (pool instanceof ListedPool listed) {
      Grouping grouping = Grouping.of(listed, usesOwnLoadings, true);
      names = grouping.names();
      groupOf = grouping.groupOf();
      notionalShares = new double[names.size()];
      for (int i = 0; i < groupOf.length; i++) {
        notionalShares[groupOf[i]] += listed.notional(i) / listed.notional();
      }
    } else {
      HomogeneousPool alike = (HomogeneousPool) pool;
      double count = (double) alike.obligorCount();
      double[] loss = {(1 - alike.recovery()) / count};
      names =
          new Names(loss, new double[] {count}, new DefaultRisk[] {alike.risk()}, new double[0][]);
      groupOf = new int[1];
      notionalShares = new double[] {1};
    }
  }

  PoolModel model(Dependence dependence) {
    return pool instanceof HomogeneousPool alike
        ? new HomogeneousModel(alike, isLarge, dependence)
        : new ListedModel(names, isLarge, dependence);
  }

  int groups() {
    return names.size();
  }

  double count(int group) {
    return names.counts()[group];
  }

  DefaultRisk risk(int group) {
    return names.risk(group);
  }

  double notionalShare(int group) {
    return notionalShares[group];
  }

  /** At probability 0 or 1 the threshold is infinite, and only one-sided limits exist. */
  boolean hasDelta(int group) {
    return risk(group).probability() > 0 && risk(group).probability() < 1;
  }

  boolean isRare(int group) {
    double probability = risk(group).probability();
    return pool instanceof ListedPool && Math.min(probability, 1 - probability) < RARE;
  }

  double mean() {
    return names.mean(names.probabilities(1));
  }

  double maxLoss() {
    return names.maxLoss();
  }

  /** The number of rows per tranche in {@code obligor_risk}. */
  int obligors() {
    return groupOf.length;
  }

  int groupOf(int obligor) {
    return groupOf[obligor];
  }

  String id(int obligor) {
    return pool instanceof ListedPool listed ? listed.id(obligor) : EACH;
  }
}
