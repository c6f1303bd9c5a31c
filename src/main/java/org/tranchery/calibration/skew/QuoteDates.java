package org.tranchery.calibration.skew;

import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Term;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.method.PoolLoss;
import org.tranchery.pricing.LegTerms;
import org.tranchery.pricing.Legs;
import org.tranchery.pricing.LossModel;
import org.tranchery.pricing.ThinnedLegs;

/** Chooses the dates on which the quotes are valued throughout a calibration. */
final class QuoteDates {
  /**
   * A low correlation makes a tranche's loss a steep function of time, and so hard to integrate.
   */
  private static final Dependence HARDEST = Dependence.gaussian(0.03);

  /**
   * Past this rate times horizon the discount factor changes twentyfold, and the usual dates lose
   * the digits of small senior prices.
   */
  private static final double STEEP_DISCOUNT = 3;

  /**
   * Thinning keeps at least {@link #FEWEST_POINTS} dates in each of several blocks, so a shorter
   * schedule gains little.
   */
  private static final int WORTH_THINNING = 48;

  /** In each block of {@link ThinnedLegs}; the number grows by half until the quotes are kept. */
  private static final int FEWEST_POINTS = 8;

  private static final int MOST_POINTS = 40;

  private QuoteDates() {}

  static Legs of(LegTerms terms, PoolLoss engine, QuotedTranches quotes) {
    return terms.isIntegrated()
        ? integrated(terms, engine, quotes)
        : periodic(terms.legs(), engine, quotes);
  }

  /** A long schedule is thinned, as far as that moves no quote by a tenth of the accuracy. */
  private static Legs periodic(Legs all, PoolLoss engine, QuotedTranches quotes) {
    int dates = all.times().length;
    double[] exact = dates > WORTH_THINNING ? upfronts(all, engine, quotes) : null;
    for (int points = FEWEST_POINTS;
        exact != null && points <= MOST_POINTS && 4 * points < dates;
        points += points / 2) {
      Legs thinned = ThinnedLegs.of(all, points);
      if (MathArrays.distanceInf(exact, upfronts(thinned, engine, quotes))
          <= tolerance(engine, quotes) / 10) {
        return thinned;
      }
    }
    return all;
  }

  /** The fewest dates at which twice as many would move no quote. */
  private static Legs integrated(LegTerms terms, PoolLoss engine, QuotedTranches quotes) {
    int least =
        Math.abs(Math.log(terms.discount().factor(Term.horizonOf(terms.term())))) > STEEP_DISCOUNT
            ? 1
            : 0;
    Legs legs = terms.legs(least);
    double tolerance = tolerance(engine, quotes);
    double[] coarse = upfronts(legs, engine, quotes);
    for (int refinement = least + 1; refinement <= LegTerms.MAX_REFINEMENT; refinement++) {
      Legs finer = terms.legs(refinement);
      double[] fine = upfronts(finer, engine, quotes);
      if (MathArrays.distanceInf(coarse, fine) <= tolerance) {
        break;
      }
      legs = finer;
      coarse = fine;
    }
    return legs;
  }

  private static double tolerance(PoolLoss engine, QuotedTranches quotes) {
    return Math.max(Accuracy.HOMOGENEOUS, engine.precision() / quotes.sharpness());
  }

  private static double[] upfronts(Legs legs, PoolLoss engine, QuotedTranches quotes) {
    ModelQuotes values =
        ModelQuotes.of(quotes, legs, new LossModel.OfCopula(engine, HARDEST), Double.NaN);
    return IntStream.range(0, quotes.size()).mapToDouble(values::upfront).toArray();
  }
}
