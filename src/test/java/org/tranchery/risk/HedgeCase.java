package org.tranchery.risk;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.curve.CurveStripper;
import org.tranchery.deal.Amortisation;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.Deal;
import org.tranchery.deal.Facility;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Repayment;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.BasisFactors;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.market.Pillar;
import org.tranchery.market.Quote;
import org.tranchery.market.ScaledCurve;
import org.tranchery.portfolio.Portfolio;

/**
 * A synthetic deal and model, drawn from a seed, whose risk rows are compared with bumping the real
 * inputs and pricing again.
 */
final class HedgeCase {
  private static final LocalDate AS_OF = LocalDate.of(2026, 12, 18);
  private static final int[] TENOR_MONTHS = {12, 36};
  private static final double[] POINTS = {0, 0.0613, 0.1571, 0.7219, 1};
  private static final double COUPON = 0.01;
  private static final int ALL = -1;
  private static final int NONE = -2;

  /** How the obligors differ. */
  enum Names {
    HOMOGENEOUS,
    ROUND,
    UNEQUAL,
    NEARLY_EQUAL,
    AMORTISING
  }

  /** A figure beside its bump. The floor is the absolute error that is allowed beside 0.2%. */
  record Comparison(
      String figure, double delta, double bumped, double floor, @Nullable String warning) {
    /** At most 1 where they agree. */
    double gap() {
      return Math.abs(delta - bumped) / (0.002 * Math.abs(bumped) + floor);
    }
  }

  /** Changes to the inputs; {@code name} says whose spreads move, and {@code gone} who defaults. */
  private record Bump(
      int name, double spread, double scale, double rate, double rho, double recovery, int gone) {}

  private final Names kind;
  private final boolean isDated;
  private final String copula;
  private final String keys;
  private final int size;
  private final double rho;
  private final boolean hasSpreads;
  private final double[] notionals;
  private final double[] recoveries;
  private final double[] spreads;
  private final List<Repayment> repayments = new ArrayList<>();

  /** The keys are more of the model's, each followed by a comma. */
  HedgeCase(long seed, Names kind, int size, boolean isDated, String copula, String keys) {
    SplittableRandom random = new SplittableRandom(seed);
    this.kind = kind;
    this.size = size;
    this.isDated = isDated;
    this.copula = copula;
    this.keys = keys;
    rho = random.nextDouble(0.15, 0.6);
    hasSpreads = isDated || random.nextBoolean();
    int distinct = kind == Names.HOMOGENEOUS ? 1 : size;
    notionals = new double[distinct];
    recoveries = new double[distinct];
    spreads = random.doubles(distinct, 0.004, 0.05).toArray();
    for (int i = 0; i < distinct; i++) {
      notionals[i] =
          switch (kind) {
            case HOMOGENEOUS, ROUND -> random.nextInt(1, 3);
            case NEARLY_EQUAL -> random.nextDouble(1, 1.002);
            default -> random.nextDouble(1, 4);
          };
      recoveries[i] =
          switch (kind) {
            case HOMOGENEOUS, NEARLY_EQUAL -> 0.4;
            case ROUND -> 0.2 * random.nextInt(1, 4);
            default -> random.nextDouble(0.1, 0.8);
          };
      repayments.add(
          kind == Names.AMORTISING
              ? new Repayment(
                  random.nextDouble(0.7, 5),
                  List.of(Amortisation.values()).get(i % 3),
                  0.06,
                  i % 2 * 0.1)
              : Repayment.NONE);
    }
  }

  private Job job(double rhoShift) {
    String own = copula.equals("base_correlation") ? "" : "\"rho\": " + (rho + rhoShift) + ",";
    String json =
        "{\"models\": [{%s %s \"nu\": 5, \"copula\": \"%s\"}], \"risk\": {\"obligors\": true}}"
            .formatted(keys, own, copula);
    return JobFile.parse(json.getBytes(StandardCharsets.UTF_8), "job.json");
  }

  private static String id(int name) {
    return "n" + (100_000 + name);
  }

  private CreditCurve curve(int name, Bump bump, DiscountCurve discount) {
    double shift = bump.name == ALL || bump.name == name ? bump.spread : 0;
    if (!hasSpreads) {
      return FlatHazard.ofRate(
          (spreads[name] + shift) / (1 - recoveries[name]) * (1 + bump.scale), 2);
    }
    List<CreditQuote> points = new ArrayList<>();
    for (int months : TENOR_MONTHS) {
      double spread = spreads[name] * (1 + months / 100.0) + shift;
      points.add(
          new CreditQuote(Pillar.ofTenor(months, 0), CreditQuote.Kind.PAR_SPREAD, spread, 0, ""));
    }
    CreditCurve stripped =
        new CurveStripper(discount)
            .strip(
                new CreditQuotes(
                    id(name), AS_OF, recoveries[name], BusinessCalendar.WEEKENDS, points));
    double[] factors = {1.1 * (1 + bump.scale), 0.9 * (1 + bump.scale)};
    return new ScaledCurve(
        stripped, new BasisFactors(new PiecewiseLinear(new double[] {1.5, 3}, factors), null));
  }

  private Portfolio portfolio(Bump bump) {
    DiscountCurve discount = new DiscountCurve.Flat(0.04);
    List<CreditCurve> curves =
        IntStream.range(0, spreads.length).mapToObj(i -> curve(i, bump, discount)).toList();
    Pool pool =
        kind == Names.HOMOGENEOUS
            ? new HomogeneousPool(1e6, size, recoveries[0] + bump.recovery)
            : new ListedPool(
                IntStream.range(0, size)
                    .mapToObj(
                        i ->
                            new Obligor(
                                id(i),
                                List.of(
                                    new Facility(
                                        notionals[i],
                                        recoveries[i] + (i == goneBefore() ? 0 : bump.recovery),
                                        repayments.get(i))),
                                null))
                    .toList());
    List<Tranche> tranches = new ArrayList<>();
    List<Quote> quotes = new ArrayList<>();
    for (int i = 1; i < POINTS.length; i++) {
      tranches.add(new Tranche("t" + i, POINTS[i - 1], POINTS[i], COUPON));
      if (copula.equals("base_correlation") && i < 3) {
        // Unless the correlation is what is interpolated, the points are the tranches' own ends.
        double stretch = keys.contains("interpolation") ? 0.7 * i : 1;
        quotes.add(
            new Quote(
                0,
                POINTS[i] * stretch,
                Quote.Kind.BASE_CORRELATION,
                rho + bump.rho + 0.05 * i,
                0,
                ""));
      }
    }
    Term term =
        isDated
            ? new DatedTerm(AS_OF, LocalDate.of(2028, 12, 20), BusinessCalendar.WEEKENDS)
            : new RegularTerm(2, 2);
    Deal deal = new Deal("p", pool, term, tranches, "", defaults(bump.gone));
    return new Portfolio(deal, new MarketData("m", curves, discount.shifted(bump.rate), quotes));
  }

  /** A dated deal of many names has lost its last one. */
  private int goneBefore() {
    return isDated && size > 20 ? size - 1 : NONE;
  }

  private PastDefaults defaults(int gone) {
    int[] names = IntStream.of(gone, goneBefore()).filter(i -> i >= 0).toArray();
    return kind == Names.HOMOGENEOUS
        ? PastDefaults.ofCount(names.length, recoveries[0])
        : PastDefaults.ofNames(
            Arrays.stream(names).mapToObj(i -> new PastDefaults.Name(id(i), AS_OF)).toList());
  }

  private List<ResultRow> rows(Bump bump, boolean withRisk) {
    Job job = job(bump.rho);
    List<ResultRow> rows = new ArrayList<>();
    new Job(job.models(), withRisk ? job.risk() : null)
        .tasks(portfolio(bump))
        .get(0)
        .run(rows::add);
    if (rows.get(0) instanceof ResultRow.Failure failure) {
      throw new IllegalStateException(failure.message());
    }
    return rows;
  }

  private static <T> List<T> only(Class<T> type, List<ResultRow> rows) {
    return rows.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private List<ResultRow.TranchePrice> prices(Bump bump) {
    return only(ResultRow.TranchePrice.class, rows(bump, false));
  }

  private double[] slope(DoubleFunction<Bump> bump, double step) {
    return Books.slope(
        h -> prices(bump.apply(h)).stream().mapToDouble(ResultRow.TranchePrice::upfront).toArray(),
        step);
  }

  List<Comparison> compare() {
    return compare(1);
  }

  /** With bumps of so many times their usual size. */
  List<Comparison> compare(double bumps) {
    List<ResultRow> rows = rows(new Bump(NONE, 0, 0, 0, 0, 0, NONE), true);
    List<ResultRow.TranchePrice> today = only(ResultRow.TranchePrice.class, rows);
    List<ResultRow.TrancheRisk> ofTranches = only(ResultRow.TrancheRisk.class, rows);
    List<ResultRow.ObligorRisk> ofNames = only(ResultRow.ObligorRisk.class, rows);
    double[] cs01 = slope(h -> new Bump(ALL, h, 0, 0, 0, 0, NONE), bumps * 1e-4);
    double[] ownCs01 =
        kind == Names.HOMOGENEOUS
            ? cs01
            : slope(h -> new Bump(0, h, 0, 0, 0, 0, NONE), bumps * 2e-4);
    double[] perScale = slope(h -> new Bump(NONE, 0, h, 0, 0, 0, NONE), bumps * 0.01);
    double[] ir01 = slope(h -> new Bump(NONE, 0, 0, h, 0, 0, NONE), bumps * 1e-3);
    double[] perRho = slope(h -> new Bump(NONE, 0, 0, 0, h, 0, NONE), bumps * 4e-3);
    double[] jumps = isDated ? jumps(today) : null;
    double total = today.stream().mapToDouble(ResultRow.TranchePrice::outstanding).sum();
    double index =
        IntStream.range(0, today.size())
            .mapToDouble(t -> perScale[t] * today.get(t).outstanding() / total)
            .sum();
    int alike = kind == Names.HOMOGENEOUS ? size - (int) defaults(NONE).count() : 1;

    List<Comparison> all = new ArrayList<>();
    for (int t = 0; t < today.size(); t++) {
      ResultRow.TrancheRisk risk = ofTranches.get(t);
      ResultRow.ObligorRisk name = ofNames.get(t);
      all.add(new Comparison("cs01 " + t, risk.cs01(), 1e-4 * cs01[t], 1e-7, risk.warning()));
      all.add(new Comparison("ir01 " + t, risk.ir01(), 1e-4 * ir01[t], 1e-8, risk.warning()));
      all.add(
          new Comparison(
              "index_delta " + t, risk.indexDelta(), perScale[t] / index, 1e-4, risk.warning()));
      all.add(new Comparison("rho_delta " + t, risk.rhoDelta(), perRho[t], 1e-4, risk.warning()));
      all.add(
          new Comparison(
              "own cs01 " + t, name.cs01(), 1e-4 * ownCs01[t] / alike, 1e-8, name.warning()));
      if (jumps != null) {
        all.add(new Comparison("jump " + t, name.jumpToDefault(), jumps[t], 2e-5, name.warning()));
      }
    }
    return all;
  }

  /** A recovery's own curves are held. */
  List<Comparison> compareRecoveries(double step) {
    List<ResultRow.TrancheRisk> risks =
        only(ResultRow.TrancheRisk.class, rows(new Bump(NONE, 0, 0, 0, 0, 0, NONE), true));
    double[] bumped = slope(h -> new Bump(NONE, 0, 0, 0, 0, h, NONE), step);
    return IntStream.range(0, risks.size())
        .mapToObj(
            t ->
                new Comparison(
                    "recovery_delta " + t,
                    risks.get(t).recoveryDelta(),
                    bumped[t],
                    1e-3,
                    risks.get(t).warning()))
        .toList();
  }

  /** The first name's loss paid, plus the clean value of what remains, less today's upfront. */
  private double[] jumps(List<ResultRow.TranchePrice> today) {
    List<ResultRow.TranchePrice> after = prices(new Bump(NONE, 0, 0, 0, 0, 0, 0));
    double notional = kind == Names.HOMOGENEOUS ? 1e6 : Arrays.stream(notionals).sum();
    IntToDoubleFunction loss =
        i ->
            kind == Names.HOMOGENEOUS
                ? (1 - recoveries[0]) / size
                : notionals[i] * (1 - recoveries[i]) / notional;
    double before = defaults(NONE).isEmpty() ? 0 : loss.applyAsDouble(size - 1);
    double[] jumps = new double[today.size()];
    for (int t = 0; t < jumps.length; t++) {
      double paid =
          Math.max(
              0,
              Math.min(POINTS[t + 1], before + loss.applyAsDouble(0))
                  - Math.max(POINTS[t], before));
      jumps[t] =
          (paid * notional + after.get(t).upfront() * after.get(t).outstanding())
                  / today.get(t).outstanding()
              - today.get(t).upfront();
    }
    return jumps;
  }

  @Override
  public String toString() {
    return String.join(
        " ", kind.name(), String.valueOf(size), isDated ? "dated" : "undated", copula, keys);
  }
}
