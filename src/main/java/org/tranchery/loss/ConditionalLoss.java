package org.tranchery.loss;

import org.jspecify.annotations.Nullable;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.FactorQuadrature;

/**
 * A pool's loss L given the common factors, under which its obligors are independent. Prices, tail
 * figures and sensitivities are all averages of one. It is reused from node to node.
 */
public interface ConditionalLoss {
  /** The name that results give it. */
  String engine();

  /** The nodes to average on, with the thresholds whose probabilities {@link #update} takes. */
  FactorQuadrature quadrature();

  /** The factor nodes that it takes at once. */
  default int batchSize() {
    return 1;
  }

  /** Moves to new nodes; the argument is {@link FactorNodes#probabilities}. */
  void update(double[] probabilities);

  /** E[min(L, strike)] at a node of the batch. */
  double baseLoss(int node, double strike);

  /** The estimated error of {@link #baseLoss}, where a finer version would reduce it. */
  default double error(int node, double strike) {
    return 0;
  }

  /** Whether a node costs enough for a control variate to pay. */
  default boolean isCostly() {
    return false;
  }

  /** Gives the base loss at each strike, and then the error of each. */
  default FactorNodes.Function atStrikes(double[] strikes) {
    return (nodes, out) -> {
      update(nodes.probabilities());
      for (int node = 0; node < out.length; node++) {
        for (int j = 0; j < strikes.length; j++) {
          out[node][j] = baseLoss(node, strikes[j]);
          out[node][strikes.length + j] = error(node, strikes[j]);
        }
      }
    };
  }

  /** One with finitely many values. */
  interface Discrete extends ConditionalLoss {
    /** Ascending from 0. */
    double[] values();

    /** Writes P(L &gt; value) for each value, from {@code offset} on. */
    void tails(int node, double[] out, int offset);
  }

  /** One whose tail can be read at any loss. It takes one node at a time. */
  interface Continuous extends ConditionalLoss {
    double mean();

    /** P(L &gt; loss), with half of any atom there. */
    double tail(double loss);

    double density(double loss);
  }

  /** A method's way to build one. */
  @FunctionalInterface
  interface Factory {
    /**
     * Null where it would cost too much.
     *
     * @param tolerance the error wanted, as a fraction of each tranche
     */
    @Nullable ConditionalLoss create(
        PoolState state, FactorQuadrature quadrature, BaseTranches tranches, double tolerance);
  }
}
