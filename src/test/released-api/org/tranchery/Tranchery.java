package org.tranchery;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The released signatures, against which japicmp checks each build. The methods are native only so
 * that they need no bodies. Add what a release adds; change or remove nothing.
 */
public final class Tranchery {
  private Tranchery() {}

  public static native Tranchery homogeneousPool(
      double notional, long obligorCount, double defaultProbability, double recovery);

  public static native Tranchery listedPool(List<Loan> loans);

  public static native Loan loan(
      String id, double notional, double defaultProbability, double recovery, double... loadings);

  public static native Model model(String copula);

  public native Tranchery withHorizon(double years, double discountRate, int paymentsPerYear);

  public native Tranchery withBaseCorrelation(
      double attachment, double detachment, double correlation);

  public native Tranchery withCompoundCorrelation(
      double attachment, double detachment, double correlation);

  public native Tranchery withPrice(double attachment, double detachment, double price);

  public native Tranchery withSpread(
      double attachment, double detachment, double runningSpread, double upfront);

  public native Tranchery withTranche(double attachment, double detachment, double runningSpread);

  public static native Tranchery homogeneousPool(
      double notional, long obligorCount, CdsCurve curve);

  public static native Loan loan(String id, double notional, CdsCurve curve);

  public static native Loan defaultedLoan(
      String id, double notional, double recovery, LocalDate defaultDate);

  public native Tranchery withMaturity(LocalDate asOf, LocalDate maturity, ZeroCurve discount);

  public native Tranchery withDefaults(long count, double recovery);

  public native Tranchery withIndex(CdsCurve index);

  public native List<QuoteCorrelations> impliedCorrelations(Model model);

  public native List<TrancheHedges> risk(Model model);

  public native Result value(Model model);

  public static final class Loan {
    private Loan() {}
  }

  public static final class Model {
    private Model() {}

    public native Model method(String method);

    public native Model target(String target);

    public native Model recovery(String recovery);

    public native Model interpolation(String interpolation);

    public native Model rho(double rho);

    public native Model ownLoadings();

    public native Model nu(double nu);

    public native Model nuBetween(double min, double max);
  }

  public static final class Result {
    private Result() {}

    public native OptionalDouble nu();

    public native OptionalDouble rho();

    public native OptionalDouble mse();

    public native String status();

    public native Optional<String> warning();

    public native List<Price> prices();
  }

  public static final class Price {
    private Price() {}

    public native double attachment();

    public native double detachment();

    public native double outstanding();

    public native OptionalDouble accrued();

    public native double errorEstimate();

    public native double expectedLoss();

    public native OptionalDouble standardError();

    public native double protectionLeg();

    public native OptionalDouble annuity();

    public native OptionalDouble fairSpread();

    public native double upfront();

    public native double price();

    public native Optional<String> warning();
  }
}
