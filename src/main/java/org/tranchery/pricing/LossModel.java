package org.tranchery.pricing;

import java.util.List;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.Layers;
import org.tranchery.loss.LossEngine;
import org.tranchery.loss.Losses;

/** A source of expected losses whose parameters are set. */
public interface LossModel {
  List<Losses> expectedLosses(double[] hazardShares, Layers layers);

  /** See {@link LossEngine#noise}. */
  double noise();

  /** The least fault in a tranche's loss that is worth a warning. */
  default double material() {
    return Math.max(1e-6, 2 * noise());
  }

  /** Whether a loss outside [0, 1] is a finding to show, and not an approximation to bound. */
  boolean showsArbitrage();

  /** A copula under one loss method. */
  record OfCopula(LossEngine engine, Dependence dependence) implements LossModel {
    @Override
    public List<Losses> expectedLosses(double[] hazardShares, Layers layers) {
      return engine.expectedLosses(dependence, hazardShares, layers);
    }

    @Override
    public double noise() {
      return engine.noise();
    }

    @Override
    public boolean showsArbitrage() {
      return false;
    }
  }
}
