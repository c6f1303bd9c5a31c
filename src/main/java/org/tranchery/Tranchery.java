package org.tranchery;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.Pool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.job.Portfolio;
import org.tranchery.job.Valuation;
import org.tranchery.market.CreditCurve;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.pricing.TrancheValue;

/**
 * Prices and calibrates one portfolio from plain Java, without Spark. This class and those nested
 * in it are the only Java API that later releases keep.
 *
 * <p>Every object is immutable and may be shared between threads. Rates, probabilities and
 * attachments are fractions. A value out of range, or a request that cannot be computed, throws
 * {@link IllegalArgumentException} with the cause.
 */
public final class Tranchery {
  private final Pool pool;
  private final List<FlatHazard> defaultRisks;
  private final @Nullable Term term;
  private final DiscountCurve discount;
  private final List<Quote> quotes;
  private final List<Tranche> tranches;

  private Tranchery(
      Pool pool,
      List<FlatHazard> defaultRisks,
      @Nullable Term term,
      DiscountCurve discount,
      List<Quote> quotes,
      List<Tranche> tranches) {
    this.defaultRisks = defaultRisks;
    this.discount = discount;
    this.pool = pool;
    this.term = term;
    this.quotes = quotes;
    this.tranches = tranches;
  }

  /** A pool of identical obligors, whose total is {@code notional}. */
  public static Tranchery homogeneousPool(
      double notional, long obligorCount, double defaultProbability, double recovery) {
    List<FlatHazard> risk = List.of(FlatHazard.ofProbability(defaultProbability, 1));
    return new Tranchery(
        new HomogeneousPool(notional, obligorCount, recovery),
        risk,
        null,
        DiscountCurve.NONE,
        List.of(),
        List.of());
  }

  public static Tranchery listedPool(List<Loan> loans) {
    List<Loan> sorted =
        loans.stream().sorted(Comparator.comparing(loan -> loan.obligor.id())).toList();
    return new Tranchery(
        new ListedPool(sorted.stream().map(loan -> loan.obligor).toList()),
        sorted.stream().map(loan -> loan.defaultRisk).toList(),
        null,
        DiscountCurve.NONE,
        List.of(),
        List.of());
  }

  /** One obligor of a listed pool, with its factor loadings if it has any. */
  public static Loan loan(
      String id, double notional, double defaultProbability, double recovery, double... loadings) {
    return new Loan(
        new Obligor(id, notional, recovery, loadings.clone()),
        FlatHazard.ofProbability(defaultProbability, 1));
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
        pool,
        defaultRisks,
        new RegularTerm(years, paymentsPerYear),
        new DiscountCurve.Flat(discountRate),
        quotes,
        tranches);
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
    return new Tranchery(pool, defaultRisks, term, discount, plus(quotes, quote), tranches);
  }

  /** Adds a tranche to price. With none, the quoted tranches are priced. */
  public Tranchery withTranche(double attachment, double detachment, double runningSpread) {
    Tranche tranche = new Tranche("", attachment, detachment, runningSpread);
    return new Tranchery(pool, defaultRisks, term, discount, quotes, plus(tranches, tranche));
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  /** Calibrates what the model leaves free, then prices. */
  public Result value(Model model) {
    try {
      Deal deal = new Deal("", pool, term, tranches, "");
      List<CreditCurve> curves =
          FlatHazard.compact(
              defaultRisks.stream()
                  .map(risk -> FlatHazard.ofProbability(risk.probability(), deal.horizon()))
                  .toList());
      Portfolio portfolio =
          new Portfolio(deal, new MarketData("(this portfolio)", curves, discount, quotes));
      Valuation valuation = Valuation.of(portfolio, model.choices.model());
      Fit fit = valuation.fit();
      List<TrancheValue> values = valuation.price(fit, model.choices.model().method());
      return new Result(fit, values.stream().map(Price::new).toList());
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal.getMessage(), refusal);
    }
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** See {@link #loan}. */
  public static final class Loan {
    private final Obligor obligor;
    private final FlatHazard defaultRisk;

    private Loan(Obligor obligor, FlatHazard defaultRisk) {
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

  /** One tranche, per unit of its notional, as in the {@code tranche_prices} table. */
  public static final class Price {
    private final TrancheValue value;

    private Price(TrancheValue value) {
      this.value = value;
    }

    public double attachment() {
      return value.tranche().attachment();
    }

    public double detachment() {
      return value.tranche().detachment();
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
