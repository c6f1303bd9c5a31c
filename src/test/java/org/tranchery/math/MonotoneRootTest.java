package org.tranchery.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class MonotoneRootTest {
  private static final MonotoneRoot SEARCH = new MonotoneRoot(0, 1.5, 1e-8, 0.25);

  @Test
  void findsRootsOfSteepAndFlatFunctionsFromAnyGuessAndSlope() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 5000; trial++) {
      double root = random.nextDouble(0.01, 1.49);
      double steepness = Math.pow(10, random.nextDouble(-1, 2));
      DoubleUnaryOperator function =
          trial % 2 == 0
              ? x -> -Math.tanh(steepness * (x - root))
              : x -> -Math.expm1(steepness * (x - root));
      double slope = -Math.pow(10, random.nextDouble(-6, 6));
      assertThat(SEARCH.solve(function, random.nextDouble(1.5), slope))
          .as("trial %d", trial)
          .isCloseTo(root, within(1e-8));
    }
  }

  @Test
  void stopsSoonerOnASmoothFunction() {
    SplittableRandom random = new SplittableRandom(2);
    int[] evaluations = new int[2];
    for (int trial = 0; trial < 5000; trial++) {
      double root = random.nextDouble(0.01, 1.49);
      double steepness = random.nextDouble(0.1, 10);
      int kind = trial % 2;
      DoubleUnaryOperator function =
          x -> {
            evaluations[kind]++;
            return -Math.expm1(steepness * (x - root));
          };
      assertThat(
              new MonotoneRoot(0, 1.5, 1e-8, 0.25, kind == 1)
                  .solve(function, root + random.nextDouble(-0.05, 0.05), -steepness))
          .isCloseTo(root, within(1e-8));
    }
    assertThat(evaluations[1]).isLessThan(evaluations[0] * 19 / 20);
  }

  @Test
  void findsTheJumpOfAStaircase() {
    assertThat(SEARCH.solve(x -> 70.5 - Math.floor(100 * x), 0.1, -100))
        .isCloseTo(0.71, within(1e-7));
  }

  @Test
  void givesNanWhereTheSignNeverChanges() {
    assertThat(SEARCH.solve(x -> 2 - x, 0.5, -1)).isNaN();
    assertThat(SEARCH.solve(x -> -1e-9 - x, 0.5, -1)).isNaN();
    assertThat(SEARCH.solve(x -> 1e-20, 0.5, -1)).isNaN();
  }
}
