package org.tranchery.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Loadings;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Pool;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.MarketData;

/**
 * A pool's obligors in groups of the same notional, recovery, credit curve and loadings. This is
 * where a deal meets its curves, and the one place that builds a {@link PoolState} from them.
 */
public final class ObligorGroups {
  private final double[] counts;
  private final int[] firstOutcomes;
  private final double[] notionals;
  private final double[] losses;
  private final CreditCurve[] curves;
  private final Loadings loadings;
  private final int[] groupOf;
  private final RecoveryModel recovery;

  /** Whether some balance changes with time. */
  private final boolean amortises = false;

  /**
   * The hazard, to the deal's horizon, orders obligors of one loss.
   *
   * @param notional 0 where only the loss matters
   */
  private record Member(
      int obligor, double loss, double notional, double hazard, CreditCurve curve) {}

  /**
   * @param withLoadings false to treat obligors that differ only in their loadings as alike
   * @param keepsRiskless whether to keep obligors that cannot default or would lose nothing, which
   *     change no price but have sensitivities
   */
  public ObligorGroups(
      Deal deal,
      MarketData market,
      RecoveryModel recovery,
      boolean withLoadings,
      boolean keepsRiskless) {
    this.recovery = recovery;
    Pool pool = deal.pool();
    ListedPool loaded = withLoadings ? requireLoadings(pool) : null;
    double notional = deal.notional();
    double[] lossOf = lossesOnDefault(pool, notional);
    boolean isWrittenDown = deal.isWrittenDown();
    boolean needsNotionals = isWrittenDown || !recovery.isFixed();
    List<Member> members = new ArrayList<>(lossOf.length);
    for (int obligor : PoolState.roughlyAscending(lossOf)) {
      CreditCurve curve = market.creditCurves().get(obligor);
      Member member =
          new Member(
              obligor,
              lossOf[obligor],
              needsNotionals ? shareOf(pool, obligor, notional) : 0,
              curve.cumulativeHazard(deal.horizon()),
              curve);
      boolean canDefault = member.hazard > 0 && (isWrittenDown ? member.notional : member.loss) > 0;
      if (keepsRiskless || canDefault || (pool.amortises() && member.notional > 0)) {
        members.add(member);
      }
    }
    members.sort((a, b) -> compare(a, b, loaded));

    groupOf = new int[lossOf.length];
    Arrays.fill(groupOf, -1);
    List<Member> firsts = new ArrayList<>();
    double[] sizes = new double[members.size()];
    Member last = null;
    for (Member member : members) {
      if (last == null || compare(last, member, loaded) != 0 || !last.curve.equals(member.curve)) {
        firsts.add(member);
      }
      last = member;
      groupOf[member.obligor] = firsts.size() - 1;
      sizes[firsts.size() - 1] += (double) pool.obligorCount() / lossOf.length;
    }

    int size = firsts.size();
    counts = Arrays.copyOf(sizes, size);
    firstOutcomes = new int[size + 1];
    notionals = new double[size];
    losses = new double[size];
    curves = new CreditCurve[size];
    double[][] byFactor = new double[loaded == null ? 0 : loaded.factors()][size];
    for (int group = 0; group < size; group++) {
      Member first = firsts.get(group);
      firstOutcomes[group + 1] = group + 1;
      notionals[group] = first.notional;
      losses[group] = first.loss;
      curves[group] = first.curve;
      for (int k = 0; loaded != null && k < byFactor.length; k++) {
        byFactor[k][group] = loaded.loading(first.obligor, k);
      }
    }
    // A group matters by the standard deviation of its loss.
    loadings =
        Loadings.of(byFactor, size)
            .principalAxes(
                group ->
                    counts[group]
                        * losses[group]
                        * Math.sqrt(
                            Math.max(curves[group].defaultProbability(deal.horizon()), 1e-6)));
  }

  /** What the pool may have lost by a time in years. */
  public PoolState at(double time) {
    if (amortises || !recovery.isFixed()) {
      return state(time, false);
    }
    double[] probabilities = new double[curves.length];
    for (int group = 0; group < curves.length; group++) {
      probabilities[group] = curves[group].defaultProbability(time);
    }
    return new PoolState(counts, firstOutcomes, losses, probabilities, loadings);
  }

  /**
   * What the pool may have recovered or repaid by then. The deal must be one that is written down.
   */
  public PoolState writeDownAt(double time) {
    return state(time, true);
  }

  private PoolState state(double time, boolean isWriteDown) {
    DefaultOutcomes outcomes = new DefaultOutcomes(counts.length, recovery, isWriteDown);
    for (int group = 0; group < counts.length; group++) {
      describe(group, curves[group], time, outcomes);
      outcomes.finish();
    }
    return outcomes.state(counts, loadings);
  }

  /** The ways in which one of a group's obligors may have defaulted by a time. */
  private void describe(int group, CreditCurve curve, double time, DefaultOutcomes outcomes) {
    outcomes.start(notionals[group], notionals[group]);
    outcomes.add(curve.defaultProbability(time), notionals[group], losses[group]);
  }

  /** The rank of the obligors' loadings; 0 where they are not used. */
  public int factors() {
    return loadings.factors();
  }

  public CreditCurve curve(int group) {
    return curves[group];
  }

  /** For an obligor of a listed pool, or 0 for a homogeneous pool; negative if it was left out. */
  public int groupOf(int obligor) {
    return groupOf[obligor];
  }

  /** As fractions of the notional. A homogeneous pool has one for all. */
  private static double[] lossesOnDefault(Pool pool, double notional) {
    if (!(pool instanceof ListedPool listed)) {
      return new double[] {
        (1 - ((HomogeneousPool) pool).recovery())
            / (double) pool.obligorCount()
            * (pool.notional() / notional)
      };
    }
    double[] losses = new double[listed.size()];
    for (int i = 0; i < losses.length; i++) {
      losses[i] = listed.notional(i) * (1 - listed.recovery(i)) / notional;
    }
    return losses;
  }

  private static double shareOf(Pool pool, int obligor, double notional) {
    return pool instanceof ListedPool listed
        ? listed.notional(obligor) / notional
        : 1 / (double) pool.obligorCount() * (pool.notional() / notional);
  }

  private static int compare(Member a, Member b, @Nullable ListedPool loaded) {
    int order = Double.compare(a.loss, b.loss);
    if (order == 0) {
      order = Double.compare(a.notional, b.notional);
    }
    if (order == 0) {
      order = Double.compare(a.hazard, b.hazard);
    }
    for (int k = 0; order == 0 && loaded != null && k < loaded.factors(); k++) {
      order = Double.compare(loaded.loading(a.obligor, k), loaded.loading(b.obligor, k));
    }
    return order;
  }

  private static ListedPool requireLoadings(Pool pool) {
    String needs = "rho is \"loadings\" but ";
    if (!(pool instanceof ListedPool listed)) {
      throw new Refusal(
          Refusal.Code.BAD_LOADINGS,
          needs + "a homogeneous pool has no loadings; list its obligors or give rho a number");
    }
    for (int i = 0; i < listed.size(); i++) {
      if (!listed.hasLoadings(i)) {
        throw new Refusal(
            Refusal.Code.BAD_LOADINGS,
            needs + "obligor " + listed.id(i) + " has no loading (loading_1, loading_2, ...)");
      }
    }
    return listed;
  }
}
