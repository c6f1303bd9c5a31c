package org.tranchery.loss;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** A loss that takes finitely many known values. */
public final class DiscreteDistribution implements LossDistribution {
  private final double[] losses;
  private final double[] tails;
  private final double[] calls;
  private final IntToDoubleFunction errors;

  /**
   * @param losses ascending from 0
   * @param tails P(L &gt; loss) for each
   * @param errors by index, that of each tail
   */
  public DiscreteDistribution(double[] losses, double[] tails, IntToDoubleFunction errors) {
    this.losses = losses;
    this.tails = tails;
    this.errors = errors;
    calls = new double[losses.length];
    for (int i = losses.length - 2; i >= 0; i--) {
      calls[i] = calls[i + 1] + tails[i] * (losses[i + 1] - losses[i]);
    }
  }

  @Override
  public Tail[] at(double... points) {
    return Arrays.stream(points).mapToObj(this::tailAt).toArray(Tail[]::new);
  }

  public Tail tailAt(double loss) {
    int last = count(loss + SAME_LOSS) - 1;
    int lastBelow = count(loss - SAME_LOSS) - 1;
    if (last < 0) {
      return new Tail(1, 1, calls[0] - loss, 0);
    }
    return new Tail(
        tails[last],
        lastBelow < 0 ? 1 : tails[lastBelow],
        calls[last] - tails[last] * (loss - losses[last]),
        errors.applyAsDouble(last));
  }

  /** How many values are below a loss. */
  private int count(double loss) {
    int found = Arrays.binarySearch(losses, loss);
    return found < 0 ? -found - 1 : found;
  }

  @Override
  public double quantile(double tail) {
    int index = 0;
    while (index + 1 < losses.length && tails[index] > LossDistribution.withTies(tail)) {
      index++;
    }
    return losses[index];
  }
}
