package org.tranchery;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.PortfolioInputs.DefaultRisk;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.check.Refusal;
import org.tranchery.check.Require;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.RegularTerm;
import org.tranchery.job.Job;
import org.tranchery.job.Valuation;
import org.tranchery.job.result.ResultRow;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.Quote;
import org.tranchery.pricing.TrancheValue;

/**
 * Prices and calibrates one portfolio from plain Java, without Spark. The public classes of this
 * package are the only Java API that later releases keep.
 *
 * <p>Every object is immutable and may be shared between threads. Rates, probabilities and
 * attachments are fractions. A value out of range, or a request that cannot be computed, throws
 * {@link IllegalArgumentException} with the cause.
 */
public final class Tranchery {
  private final PortfolioInputs inputs;

  private Tranchery(PortfolioInputs inputs) {
    this.inputs = inputs;
  }

  /** A pool of identical obligors, whose total is {@code notional}. */
  public static Tranchery homogeneousPool(
      double notional, long obligorCount, double defaultProbability, double recovery) {
    return new Tranchery(
        PortfolioInputs.of(
            new HomogeneousPool(notional, obligorCount, recovery),
            List.of(new DefaultRisk(null, defaultProbability)),
            PastDefaults.NONE));
  }

  /** The same on a credit curve, at that curve's recovery. */
  public static Tranchery homogeneousPool(double notional, long obligorCount, CdsCurve curve) {
    return new Tranchery(
        PortfolioInputs.of(
            new HomogeneousPool(notional, obligorCount, curve.recovery),
            List.of(new DefaultRisk(curve, 0)),
            PastDefaults.NONE));
  }

  public static Tranchery listedPool(List<Loan> loans) {
    List<Loan> sorted =
        loans.stream().sorted(Comparator.comparing(loan -> loan.obligor.id())).toList();
    return new Tranchery(
        PortfolioInputs.of(
            new ListedPool(sorted.stream().map(loan -> loan.obligor).toList()),
            sorted.stream().map(loan -> loan.defaultRisk).toList(),
            PastDefaults.ofNames(
                sorted.stream()
                    .flatMap(
                        loan ->
                            Stream.ofNullable(loan.defaultDate)
                                .map(date -> new PastDefaults.Name(loan.obligor.id(), date)))
                    .toList())));
  }

  /** One obligor of a listed pool, with its factor loadings if it has any. */
  public static Loan loan(
      String id, double notional, double defaultProbability, double recovery, double... loadings) {
    return new Loan(
        new Obligor(id, notional, recovery, loadings.clone()),
        new DefaultRisk(null, defaultProbability),
        null);
  }

  /** One on a credit curve, at that curve's recovery. */
  public static Loan loan(String id, double notional, CdsCurve curve) {
    return new Loan(new Obligor(id, notional, curve.recovery), new DefaultRisk(curve, 0), null);
  }

  /** One that has defaulted, and so needs no curve. */
  public static Loan defaultedLoan(
      String id, double notional, double recovery, LocalDate defaultDate) {
    return new Loan(new Obligor(id, notional, recovery), new DefaultRisk(null, 0), defaultDate);
  }

  /** A model with the job file's defaults, for a copula named as in the job file. */
  public static Model model(String copula) {
    return new Model(ModelChoices.of(copula));
  }

  /**
   * Adds time. Default probabilities are then cumulative to the horizon; 0 payments is continuous.
   */
  public Tranchery withHorizon(double years, double discountRate, int paymentsPerYear) {
    return new Tranchery(
        inputs.withTerm(
            new RegularTerm(years, paymentsPerYear), new DiscountCurve.Flat(discountRate)));
  }

  /**
   * Adds dates in place of a horizon: the deal then follows the ISDA conventions, with weekends as
   * its only holidays.
   */
  public Tranchery withMaturity(LocalDate asOf, LocalDate maturity, ZeroCurve discount) {
    return new Tranchery(
        inputs.withTerm(
            new DatedTerm(asOf, maturity, BusinessCalendar.WEEKENDS), discount.on(asOf)));
  }

  /** The past defaults of a homogeneous pool, whose count and notional stay the original ones. */
  public Tranchery withDefaults(long count, double recovery) {
    if (!(inputs.pool() instanceof HomogeneousPool pool)) {
      throw new IllegalArgumentException("a listed pool names its defaults: use defaultedLoan");
    }
    Require.between("defaulted_count", (double) count, 0, (double) pool.obligorCount());
    return new Tranchery(inputs.withDefaults(PastDefaults.ofCount(count, recovery)));
  }

  /** Scales the names' hazards so that they reprice the index's own quotes. */
  public Tranchery withIndex(CdsCurve index) {
    return new Tranchery(inputs.withIndex(index));
  }

  public Tranchery withBaseCorrelation(double attachment, double detachment, double correlation) {
    return withQuote(attachment, detachment, Quote.Kind.BASE_CORRELATION, correlation, 0);
  }

  public Tranchery withCompoundCorrelation(
      double attachment, double detachment, double correlation) {
    return withQuote(attachment, detachment, Quote.Kind.COMPOUND_CORRELATION, correlation, 0);
  }

  public Tranchery withPrice(double attachment, double detachment, double price) {
    return withQuote(attachment, detachment, Quote.Kind.PRICE, price, 0);
  }

  public Tranchery withSpread(
      double attachment, double detachment, double runningSpread, double upfront) {
    return withQuote(attachment, detachment, Quote.Kind.SPREAD, upfront, runningSpread);
  }

  private Tranchery withQuote(
      double attachment, double detachment, Quote.Kind kind, double value, double runningSpread) {
    Quote quote = new Quote(attachment, detachment, kind, value, runningSpread, "");
    return new Tranchery(inputs.with(quote));
  }

  /** Adds a tranche to price. With none, the quoted tranches are priced. */
  public Tranchery withTranche(double attachment, double detachment, double runningSpread) {
    return new Tranchery(inputs.withTranche(attachment, detachment, runningSpread));
  }

  /** Calibrates what the model leaves free, then prices. */
  public Result value(Model model) {
    return compute(
        () -> {
          Valuation valuation = Valuation.of(inputs.portfolio(), model.choices.model());
          Fit fit = valuation.fit();
          List<TrancheValue> values = valuation.price(fit, model.choices.model().method());
          return new Result(
              fit,
              values.stream()
                  .map(
                      value ->
                          new Price(
                              value,
                              valuation.outstanding(value.tranche()),
                              inputs.term() instanceof DatedTerm dated
                                  ? value.tranche().runningSpread() * dated.accrued()
                                  : null))
                  .toList());
        });
  }

  /** One for each quote that has notional outstanding, from the most junior up. */
  public List<QuoteCorrelations> impliedCorrelations(Model model) {
    return only(
            ResultRow.ImpliedCorrelation.class,
            compute(() -> inputs.rows(model.choices.model(), null)))
        .map(QuoteCorrelations::new)
        .toList();
  }

  /** One for each tranche that has notional outstanding, in the order of {@link Result#prices}. */
  public List<TrancheHedges> risk(Model model) {
    List<ResultRow> rows =
        compute(() -> inputs.rows(model.choices.model(), new Job.Risk(List.of(), true)));
    Map<String, List<ResultRow.ObligorRisk>> obligors =
        only(ResultRow.ObligorRisk.class, rows)
            .collect(Collectors.groupingBy(ResultRow.ObligorRisk::trancheId));
    return only(ResultRow.TrancheRisk.class, rows)
        .map(row -> new TrancheHedges(row, obligors.getOrDefault(row.trancheId(), List.of())))
        .toList();
  }

  private static <T> Stream<T> only(Class<T> table, List<ResultRow> rows) {
    return rows.stream().filter(table::isInstance).map(table::cast);
  }

  private static <T> T compute(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** See {@link #loan}. */
  public static final class Loan {
    private final Obligor obligor;
    private final DefaultRisk defaultRisk;
    private final @Nullable LocalDate defaultDate;

    private Loan(Obligor obligor, DefaultRisk defaultRisk, @Nullable LocalDate defaultDate) {
      this.defaultDate = defaultDate;
      this.defaultRisk = defaultRisk;
      this.obligor = obligor;
    }
  }

  /** A model. Names and meanings are those of the job file's keys. */
  public static final class Model {
    private final ModelChoices choices;

    private Model(ModelChoices choices) {
      this.choices = choices;
    }

    /** The loss method that calibrates, prices and converts quotes. */
    public Model method(String method) {
      return new Model(choices.withMethod(method));
    }

    public Model target(String target) {
      return new Model(choices.withTarget(target));
    }

    /** {@code krekel} or {@code fixed}. */
    public Model recovery(String recovery) {
      return new Model(choices.withRecovery(recovery));
    }

    /** What {@code base_correlation} interpolates: {@code loss} or {@code correlation}. */
    public Model interpolation(String interpolation) {
      return new Model(choices.withInterpolation(interpolation));
    }

    public Model rho(double rho) {
      return new Model(choices.withRho(rho));
    }

    /** Uses the obligors' own loadings in place of one rho. */
    public Model ownLoadings() {
      return new Model(choices.withRho(new RhoChoice.Loadings()));
    }

    public Model nu(double nu) {
      return new Model(choices.withShape("nu", nu, nu));
    }

    /** Searches this range for nu. */
    public Model nuBetween(double min, double max) {
      return new Model(choices.withShape("nu", min, max));
    }
  }

  /** A fit and its prices, as in the {@code calibrations} table. */
  public static final class Result {
    private final Fit fit;
    private final List<Price> prices;

    private Result(Fit fit, List<Price> prices) {
      this.fit = fit;
      this.prices = prices;
    }

    public OptionalDouble nu() {
      return optional(fit.shape());
    }

    public OptionalDouble rho() {
      return optional(fit.rho());
    }

    public OptionalDouble mse() {
      return optional(fit.mse());
    }

    /** One of {@code ok}, {@code at_bound} and {@code fixed}. */
    public String status() {
      return fit.status().label();
    }

    public Optional<String> warning() {
      return Optional.ofNullable(fit.warning());
    }

    /** In ascending order of detachment, then of attachment. */
    public List<Price> prices() {
      return prices;
    }
  }

  /** One tranche, per unit outstanding, as in the {@code tranche_prices} table. */
  public static final class Price {
    private final TrancheValue value;
    private final double outstanding;
    private final @Nullable Double accrued;

    private Price(TrancheValue value, double outstanding, @Nullable Double accrued) {
      this.outstanding = outstanding;
      this.accrued = accrued;
      this.value = value;
    }

    public double attachment() {
      return value.tranche().attachment();
    }

    public double detachment() {
      return value.tranche().detachment();
    }

    /** In money: what past defaults have left of the tranche. */
    public double outstanding() {
      return outstanding;
    }

    /** The running spread times the accrued year fraction, on a dated deal. */
    public OptionalDouble accrued() {
      return optional(accrued);
    }

    public double expectedLoss() {
      return value.expectedLoss();
    }

    public OptionalDouble standardError() {
      return optional(value.standardError());
    }

    /** Of the expected loss, against the exact one for the same model and pool. */
    public double errorEstimate() {
      return value.errorEstimate();
    }

    public double protectionLeg() {
      return value.protectionLeg();
    }

    public OptionalDouble annuity() {
      return optional(value.annuity());
    }

    public OptionalDouble fairSpread() {
      return optional(value.fairSpread());
    }

    public double upfront() {
      return value.upfront();
    }

    public double price() {
      return value.price();
    }

    public Optional<String> warning() {
      return Optional.ofNullable(value.warning());
    }
  }
}
