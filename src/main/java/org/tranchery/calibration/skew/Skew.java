package org.tranchery.calibration.skew;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Refusal;
import org.tranchery.deal.PastLosses;
import org.tranchery.market.Quote;
import org.tranchery.text.Numerals;
import org.tranchery.text.Warnings;

/**
 * Base correlations by detachment, on the original capital structure.
 *
 * @param points those in use; at least one, in ascending order of detachment
 * @param leftOut mapped points that cannot be used
 */
public record Skew(List<Point> points, List<Point> leftOut, List<Doubt> doubts) {
  /**
   * No market quotes a thinner tranche; mapped points may lie closer, but ask for no more accuracy.
   */
  private static final double NARROWEST = 1e-4;

  /**
   * One base correlation.
   *
   * @param referenceDetachment the quoted detachment that it came from
   */
  public record Point(
      double referenceDetachment, double detachment, double rho, @Nullable String warning) {
    Point withRho(double other) {
      return new Point(referenceDetachment, detachment, other, warning);
    }

    Point movedTo(double other, @Nullable String fault) {
      return new Point(referenceDetachment, other, rho, fault);
    }
  }

  /** A warning for the tranches that detach above a strike. */
  public record Doubt(double above, String text) {}

  /**
   * Of the quotes that have a base correlation. One that detaches at 100% counts only if no other
   * does. Quotes that are base correlations need no bootstrap.
   */
  public static Skew of(QuotedTranches quotes, Supplier<MarketSkew> bootstrap) {
    List<Point> points = new ArrayList<>();
    List<Doubt> doubts = new ArrayList<>();
    for (int i = 0; i < quotes.size(); i++) {
      Quote quote = quotes.original(i);
      boolean isGiven = quote.kind() == Quote.Kind.BASE_CORRELATION;
      double rho = isGiven ? quote.value() : bootstrap.get().base(i).rho();
      if (!Double.isNaN(rho) && (quotes.quote(i).detachment() < 1 || points.isEmpty())) {
        points.add(new Point(quote.detachment(), quote.detachment(), rho, null));
      }
      if (!isGiven && doubts.isEmpty() && bootstrap.get().isMissed(i)) {
        MarketSkew market = bootstrap.get();
        doubts.add(
            new Doubt(
                quote.attachment(),
                market.whyNoBase(i)
                    + ", so above "
                    + Numerals.percent(quote.attachment())
                    + " the curve is not fitted to the quoted prices"
                    + (market.mayNeedStochasticRecovery(i)
                        ? " (a stochastic recovery may fit them: give the model \"recovery\": \"krekel\")"
                        : "")));
      }
    }
    if (points.isEmpty()) {
      throw new Refusal(
          Refusal.Code.NO_FIT,
          "the base_correlation model has no curve: " + bootstrap.get().whyNoBase(0),
          quotes.quote(0).source());
    }
    return new Skew(points, List.of(), doubts);
  }

  /**
   * At each detachment of either, this share of the way from this skew's correlation to the
   * other's.
   */
  public Skew towards(Skew other, double share) {
    List<Point> between = new ArrayList<>();
    for (Point point :
        Stream.concat(points.stream(), other.points.stream())
            .sorted(Comparator.comparingDouble(Point::detachment))
            .toList()) {
      if (between.isEmpty()
          || !QuotedTranches.isSame(between.get(between.size() - 1).detachment, point.detachment)) {
        double own = rhoAt(point.detachment);
        between.add(point.withRho(own + share * (other.rhoAt(point.detachment) - own)));
      }
    }
    return new Skew(
        between, List.of(), Stream.concat(doubts.stream(), other.doubts.stream()).toList());
  }

  /**
   * The narrower of the remaining tranches beside a point, which sets the accuracy of its base
   * tranche.
   */
  double widthBeside(Point point, PastLosses past) {
    int index = points.indexOf(point);
    double strike = past.remainingStrike(point.detachment);
    double below = index == 0 ? 0 : past.remainingStrike(points.get(index - 1).detachment);
    double above =
        index + 1 == points.size() ? 1 : past.remainingStrike(points.get(index + 1).detachment);
    return Math.max(NARROWEST, Math.min(strike - below, above - strike));
  }

  /** Linear between the points, and flat outside. */
  public double rhoAt(double detachment) {
    Point below = points.get(0);
    for (Point point : points) {
      if (detachment < point.detachment) {
        return point.equals(below)
            ? point.rho
            : below.rho
                + (point.rho - below.rho)
                    * (detachment - below.detachment)
                    / (point.detachment - below.detachment);
      }
      below = point;
    }
    return below.rho;
  }

  public Skew withRhos(DoubleUnaryOperator change) {
    return new Skew(
        points.stream().map(point -> point.withRho(change.applyAsDouble(point.rho))).toList(),
        leftOut,
        doubts);
  }

  /** With its doubts saying whose they are. */
  public Skew from(String origin) {
    return new Skew(
        points,
        leftOut,
        doubts.stream().map(doubt -> new Doubt(doubt.above, origin + ", " + doubt.text)).toList());
  }

  /** For a tranche that detaches here. */
  public @Nullable String warning(double detachment) {
    return Warnings.join(
        doubts.stream()
            .filter(doubt -> detachment > doubt.above + QuotedTranches.SAME_POINT)
            .map(Doubt::text)
            .toArray(String[]::new));
  }
}
