package org.tranchery;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Fit;
import org.tranchery.domain.DefaultRisk;
import org.tranchery.domain.HomogeneousPool;
import org.tranchery.domain.ListedPool;
import org.tranchery.domain.Obligor;
import org.tranchery.domain.Pool;
import org.tranchery.domain.Portfolio;
import org.tranchery.domain.Quote;
import org.tranchery.domain.Refusal;
import org.tranchery.domain.Term;
import org.tranchery.domain.Tranche;
import org.tranchery.job.Valuation;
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
  private final @Nullable Term term;
  private final List<Quote> quotes;
  private final List<Tranche> tranches;

  private Tranchery(Pool pool, @Nullable Term term, List<Quote> quotes, List<Tranche> tranches) {
    this.pool = pool;
    this.term = term;
    this.quotes = quotes;
    this.tranches = tranches;
  }

  /** A pool of identical obligors, whose total is {@code notional}. */
  public static Tranchery homogeneousPool(
      double notional, long obligorCount, double defaultProbability, double recovery) {
    Pool pool =
        new HomogeneousPool(
            notional, obligorCount, DefaultRisk.ofProbability(defaultProbability), recovery);
    return new Tranchery(pool, null, List.of(), List.of());
  }

  public static Tranchery listedPool(List<Loan> loans) {
    return new Tranchery(
        new ListedPool(loans.stream().map(loan -> loan.obligor).toList()),
        null,
        List.of(),
        List.of());
  }

  /** One obligor of a listed pool, with its factor loadings if it has any. */
  public static Loan loan(
      String id, double notional, double defaultProbability, double recovery, double... loadings) {
    return new Loan(
        new Obligor(
            id,
            notional,
            DefaultRisk.ofProbability(defaultProbability),
            recovery,
            loadings.clone()));
  }

  /** A model with the job file's defaults, for a copula named as in the job file. */
  public static Model model(String copula) {
    return new Model(ModelChoices.of(copula));
  }

  /**
   * Adds time. Default probabilities are then cumulative to the horizon; 0 payments is continuous.
   */
  public Tranchery withHorizon(double years, double discountRate, int paymentsPerYear) {
    return new Tranchery(pool, new Term(years, discountRate, paymentsPerYear), quotes, tranches);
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
    return new Tranchery(pool, term, plus(quotes, quote), tranches);
  }

  /** Adds a tranche to price. With none, the quoted tranches are priced. */
  public Tranchery withTranche(double attachment, double detachment, double runningSpread) {
    Tranche tranche = new Tranche("", attachment, detachment, runningSpread);
    return new Tranchery(pool, term, quotes, plus(tranches, tranche));
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  /** Calibrates what the model leaves free, then prices. */
  public Result value(Model model) {
    try {
      Portfolio portfolio = new Portfolio("", pool, term, "(this portfolio)", quotes, tranches, "");
      Valuation valuation = new Valuation(portfolio, model.choices.model());
      Fit fit = valuation.fit(valuation.scan());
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

    private Loan(Obligor obligor) {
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
      return new Model(choices.withOwnLoadings());
    }

    public Model nu(double nu) {
      return new Model(choices.withNu(nu, nu));
    }

    /** Searches this range for nu. */
    public Model nuBetween(double min, double max) {
      return new Model(choices.withNu(min, max));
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
      return optional(fit.nu());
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
