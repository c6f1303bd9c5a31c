package org.tranchery.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.skew.BaseCorrelationCurve;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.copula.CopulaFamily;

/** What the job key {@code copula} names: a copula, or the market's base correlation curve. */
public sealed interface ModelKind extends Serializable {
  /** Every kind, with its defaults. */
  static List<ModelKind> all() {
    return Stream.<ModelKind>concat(
            Arrays.stream(CopulaFamily.values()).map(OfCopula::withDefaults),
            Stream.of(new Curve(Mapping.LOSS_PROPORTION, Interpolation.LOSS)))
        .toList();
  }

  String label();

  boolean needsQuotes();

  /** The number of values of a shape parameter to scan; 0 where none is searched. */
  int gridSize();

  boolean usesOwnLoadings();

  /** As {@link CopulaFamily#relativeCost}. */
  double relativeCost();

  /**
   * One copula for every tranche, whose parameters are given or fitted.
   *
   * @param sectorRho what two obligors of one sector add to rho; it is never fitted
   */
  record OfCopula(CopulaFamily family, RhoChoice rho, ShapeChoice shape, double sectorRho)
      implements ModelKind {
    public OfCopula(CopulaFamily family, RhoChoice rho, ShapeChoice shape) {
      this(family, rho, shape, 0);
    }

    public static OfCopula withDefaults(CopulaFamily family) {
      ShapeChoice shape =
          family
              .shape()
              .<ShapeChoice>map(ShapeChoice.Search::byDefault)
              .orElse(new ShapeChoice.None());
      return new OfCopula(family, new RhoChoice.Calibrated(), shape);
    }

    @Override
    public String label() {
      return family.label();
    }

    @Override
    public boolean needsQuotes() {
      return calibratesRho() || gridSize() > 0;
    }

    @Override
    public int gridSize() {
      return shape instanceof ShapeChoice.Search search ? search.points() : 0;
    }

    @Override
    public boolean usesOwnLoadings() {
      return rho instanceof RhoChoice.Loadings;
    }

    @Override
    public double relativeCost() {
      return family.relativeCost();
    }

    /** The copula must have a shape parameter. */
    public String shapeName() {
      return family.shape().orElseThrow().name();
    }

    boolean calibratesRho() {
      return rho instanceof RhoChoice.Calibrated;
    }

    @Nullable Double givenRho() {
      return rho instanceof RhoChoice.Fixed fixed ? fixed.value() : null;
    }

    @Nullable Double givenShape() {
      return shape instanceof ShapeChoice.Fixed fixed ? fixed.value() : null;
    }
  }

  /** The {@link BaseCorrelationCurve} through the quotes, which has no parameter of its own. */
  record Curve(Mapping mapping, Interpolation interpolation) implements ModelKind {
    @Override
    public String label() {
      return "base_correlation";
    }

    @Override
    public boolean needsQuotes() {
      return true;
    }

    @Override
    public int gridSize() {
      return 0;
    }

    @Override
    public boolean usesOwnLoadings() {
      return false;
    }

    @Override
    public double relativeCost() {
      return CopulaFamily.GAUSSIAN.relativeCost();
    }
  }
}
