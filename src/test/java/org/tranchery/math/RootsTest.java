package org.tranchery.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;

class RootsTest {
  private static final MonotoneRoot SEARCH = new MonotoneRoot(-10, 10, 1e-9, 2);

  @Test
  void theSecantSearchMatchesBrentsFromPoorGuesses() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2_000; trial++) {
      double at = random.nextDouble(-9, 9);
      double steepness = Math.exp(random.nextDouble(-3, 3)) * (trial % 2 == 0 ? 1 : -1);
      DoubleUnaryOperator function =
          switch (trial % 3) {
            case 0 -> x -> Math.atan(steepness * (x - at));
            case 1 -> x -> Math.expm1(steepness * (x - at) / 20);
            default -> x -> steepness * (x - at) * (x > at ? 1 : 5);
          };
      double brent = new BrentSolver(0, 1e-12, 0).solve(500, function::applyAsDouble, -10, 10);
      double slope = steepness * Math.exp(random.nextDouble(-3, 3));
      assertThat(SEARCH.solve(function, random.nextDouble(-10, 10), slope))
          .isCloseTo(brent, within(1e-8));
    }
  }

  @Test
  void aRootOutsideTheRangeIsNotANumber() {
    assertThat(SEARCH.solve(x -> x - 11, 0, 1)).isNaN();
    assertThat(SEARCH.solve(x -> 1, 0, 1)).isNaN();
  }

  @Test
  void twoRootsBetweenNeighbouringGridPointsAreBothFound() {
    MonotonePieces hump =
        new MonotonePieces(
            x -> 1 - (x - 0.4) * (x - 0.4), new double[] {0, 0.25, 0.5, 0.75, 1}, 1e-12);
    assertThat(hump.roots(1 - 1e-6).stream().mapToDouble(MonotonePieces.Root::at).toArray())
        .containsExactly(new double[] {0.399, 0.401}, within(1e-9));
    assertThat(hump.roots(1.001)).isEmpty();
  }
}
