package org.tranchery.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.check.Refusal;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.Loadings;
import org.tranchery.copula.Thresholds;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Pool;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.MarketData;
import org.tranchery.math.Vectors;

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

  private final Pool pool;

  /** One of each group. */
  private final int[] obligors;

  /** Null unless some balance changes with time. */
  private final @Nullable LoanBalances balances;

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
    this(deal, market, recovery, withLoadings, keepsRiskless, false);
  }

  /**
   * @param bySector whether the obligors of a group must also share their sector and notional, as
   *     their deltas need under a {@code sector_rho}
   */
  public ObligorGroups(
      Deal deal,
      MarketData market,
      RecoveryModel recovery,
      boolean withLoadings,
      boolean keepsRiskless,
      boolean bySector) {
    this.recovery = recovery;
    pool = deal.pool();
    balances = pool.amortises() ? new LoanBalances(deal, (ListedPool) pool) : null;
    ListedPool loaded = withLoadings ? requireLoadings(pool) : null;
    double notional = deal.notional();
    double[] lossOf = lossesOnDefault(pool, notional);
    boolean isWrittenDown = deal.isWrittenDown();
    boolean needsNotionals = isWrittenDown || !recovery.isFixed() || bySector;
    int obligorCount = lossOf.length;
    CreditCurve[] curveOf = new CreditCurve[obligorCount];
    double[] hazardOf = new double[obligorCount];
    double[] notionalOf = new double[obligorCount];
    for (int obligor = 0; obligor < obligorCount; obligor++) {
      curveOf[obligor] = market.creditCurves().get(obligor);
      hazardOf[obligor] = curveOf[obligor].cumulativeHazard(deal.horizon());
      notionalOf[obligor] = needsNotionals ? shareOf(pool, obligor, notional) : 0;
    }
    List<double[]> keys = new ArrayList<>(List.of(lossOf, hazardOf, notionalOf));
    if (balances != null) {
      keys.add(IntStream.range(0, obligorCount).mapToDouble(balances::fingerprint).toArray());
    }
    if (bySector && pool instanceof ListedPool listed) {
      keys.add(IntStream.range(0, obligorCount).mapToDouble(listed::sector).toArray());
    }
    double[][] loadingsOf = loaded == null ? new double[0][] : loaded.loadingsByFactor();
    Collections.addAll(keys, loadingsOf);
    ObligorOrder order = new ObligorOrder(keys);

    groupOf = new int[obligorCount];
    int[] firsts = new int[obligorCount];
    double[] sizes = new double[obligorCount];
    int size = 0;
    double each = (double) pool.obligorCount() / obligorCount;
    for (int place = 0; place < obligorCount; place++) {
      int obligor = order.obligor(place);
      boolean canDefault =
          hazardOf[obligor] > 0 && (isWrittenDown ? notionalOf : lossOf)[obligor] > 0;
      if (!keepsRiskless && !canDefault && !(balances != null && notionalOf[obligor] > 0)) {
        groupOf[obligor] = -1;
        continue;
      }
      if (!order.repeats(place)
          || !curveOf[obligor].equals(curveOf[firsts[size - 1]])
          || (balances != null && !balances.haveSameLoans(firsts[size - 1], obligor))) {
        firsts[size++] = obligor;
      }
      groupOf[obligor] = size - 1;
      sizes[size - 1] += each;
    }
    counts = Arrays.copyOf(sizes, size);
    obligors = Arrays.copyOf(firsts, size);
    notionals = Vectors.select(notionalOf, obligors);
    losses = Vectors.select(lossOf, obligors);
    firstOutcomes = new int[size + 1];
    curves = new CreditCurve[size];
    for (int group = 0; group < size; group++) {
      firstOutcomes[group + 1] = group + 1;
      curves[group] = curveOf[obligors[group]];
    }
    double[][] byFactor = new double[loadingsOf.length][];
    Arrays.setAll(byFactor, k -> Vectors.select(loadingsOf[k], obligors));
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
    if (amortises() || !recovery.isFixed()) {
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
    if (outcomesAt(time) > Limits.OUTCOMES) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "this model needs each obligor's loss in each period at once, and the pool has more than the limit of "
              + Limits.OUTCOMES
              + "; use the method auto, with one factor and a rho below 1");
    }
    DefaultOutcomes outcomes = new DefaultOutcomes(counts.length, recovery, isWriteDown);
    for (int group = 0; group < counts.length; group++) {
      describe(group, curves[group], time, outcomes);
      outcomes.finish();
    }
    return stateOf(outcomes);
  }

  PoolState stateOf(DefaultOutcomes outcomes) {
    return outcomes.state(counts, loadings);
  }

  /** What one obligor of a group would lose today. */
  double loss(int group) {
    return losses[group];
  }

  /** The ways in which one of a group's obligors may have defaulted by a time. */
  void describe(int group, CreditCurve curve, double time, DefaultOutcomes outcomes) {
    describe(group, curve, time, atDefault(group, periodsBy(time)), outcomes);
  }

  void describe(
      int group,
      CreditCurve curve,
      double time,
      LoanBalances.AtDefault atDefault,
      DefaultOutcomes outcomes) {
    outcomes.start(notionals[group], balances == null ? notionals[group] : owed(group, time)[0]);
    int last = periodsBy(time) - 1;
    for (int period = last; period >= 0; period--) {
      outcomes.add(
          curve.defaultProbability(
              balances == null || period == last ? time : balances.end(period)),
          atDefault.balances()[period],
          atDefault.losses()[period]);
    }
  }

  private int periodsBy(double time) {
    return balances == null ? 1 : balances.periodsBy(time);
  }

  LoanBalances.AtDefault atDefault(int group, int periods) {
    return balances == null
        ? new LoanBalances.AtDefault(new double[] {notionals[group]}, new double[] {losses[group]})
        : balances.atDefault(obligors[group], periods);
  }

  double[] owed(int group, double... times) {
    return balances == null
        ? Arrays.stream(times).map(time -> notionals[group]).toArray()
        : balances.owed(obligors[group], times);
  }

  /** Of one obligor of a group, where the deal or the model needs it; otherwise 0. */
  double notional(int group) {
    return notionals[group];
  }

  PathDates pathDates(double[] times) {
    return PathDates.of(times, balances);
  }

  /** With room for so many groups. */
  DefaultOutcomes newOutcomes(int groups, boolean isWriteDown) {
    return new DefaultOutcomes(groups, recovery, isWriteDown);
  }

  /** For probabilities that belong to these groups. */
  public Thresholds thresholds(double[] probabilities, int[] groups, Dependence dependence) {
    return dependence.usesOwnLoadings()
        ? dependence.copula().thresholds(probabilities, loadings.select(groups))
        : dependence.copula().thresholds(probabilities, dependence.rho());
  }

  /** The number of groups. */
  public int size() {
    return counts.length;
  }

  /** The obligors in each group. The array is shared, and must not be written to. */
  public double[] counts() {
    return counts;
  }

  /** Whether some balance changes with time. */
  public boolean amortises() {
    return balances != null;
  }

  /** The most outcomes that amortisation gives the pool by a time; 0 where there is none. */
  public double outcomesAt(double time) {
    return balances == null ? 0 : (double) size() * balances.periodsBy(time);
  }

  public boolean hasFixedRecovery() {
    return recovery.isFixed();
  }

  /** Whether an obligor of some group is in a sector. */
  public boolean hasSectors() {
    return pool instanceof ListedPool listed
        && listed.sectorCount() > 0
        && IntStream.range(0, listed.size())
            .anyMatch(i -> groupOf[i] >= 0 && listed.sector(i) != ListedPool.NO_SECTOR);
  }

  public List<Sector> sectors() {
    return hasSectors() ? Sector.of((ListedPool) pool, this) : Sector.none(counts);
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

  static double shareOf(Pool pool, int obligor, double notional) {
    return pool instanceof ListedPool listed
        ? listed.notional(obligor) / notional
        : 1 / (double) pool.obligorCount() * (pool.notional() / notional);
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
