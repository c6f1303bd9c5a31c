package org.tranchery.loss;

import java.util.SplittableRandom;
import org.tranchery.copula.ReferenceCopula;

/** Random parameters that favour the edges of their ranges. */
record Draws(SplittableRandom random) {
  double logUniform(double from, double to) {
    return from * Math.pow(to / from, random.nextDouble());
  }

  double oneOf(double... values) {
    return values[random.nextInt(values.length)];
  }

  ReferenceCopula copula() {
    double nu =
        random.nextBoolean() ? logUniform(2, 30) : oneOf(1, logUniform(1, 2), logUniform(30, 1e6));
    return new ReferenceCopula(ReferenceCopula.FAMILIES.get(random.nextInt(3)), nu);
  }

  double rho() {
    return random.nextBoolean()
        ? random.nextDouble(0.02, 0.95)
        : oneOf(0, logUniform(1e-9, 0.02), 1 - logUniform(1e-6, 0.05));
  }
}
