package org.tranchery.risk;

import org.tranchery.copula.Exposures;
import org.tranchery.copula.Scenario;
import org.tranchery.math.SymmetricLaw;

/**
 * The expectations behind {@link Marginals}, laid out as the outputs of one average over scenarios.
 *
 * <p>Let D be the rise in E[min(L, K)] when one obligor defaults rather than survives, p = G(x) its
 * conditional default probability and g = G'(x). A change in its threshold moves p by g S, so the
 * derivative in its default probability is E[g S D] / E[g S], under any copula. With thresholds
 * kept true to those probabilities, dx / drho = x / (2 rho (1 - rho)) plus a multiple of S.
 */
final class MarginalSums {
  private static final int PER_ROW = 4;
  private static final int TILTED = 0;
  private static final int BY_SCORE = 1;
  private static final int JUMP = 2;
  private static final int PER_LOSS = 3;

  private final SymmetricLaw noise;
  private final int head;
  private final int points;
  private final int rows;
  private final int strikes;

  /**
   * @param head the number of outputs before these
   * @param rows the terms kept for each strike; each belongs to one point
   */
  MarginalSums(Exposures exposures, int head, int rows, int strikes) {
    noise = exposures.copula().noise();
    this.head = head;
    points = exposures.size();
    this.rows = rows;
    this.strikes = strikes;
  }

  int size() {
    return at(strikes, 0);
  }

  private int at(int strike, int row) {
    return head + 2 * points + PER_ROW * (strike * rows + row);
  }

  /** Writes g S and g x for each point; comes before {@link #put}. */
  void weigh(Scenario scenario, double[] out) {
    double[] scores = scenario.scores();
    for (int i = 0; i < points; i++) {
      double density = noise.pdf(scores[i]);
      out[head + 2 * i] = density * scenario.scale();
      out[head + 2 * i + 1] = density == 0 ? 0 : density * scores[i];
    }
  }

  void put(double[] out, int strike, int row, int point, double rise, double jump, double perLoss) {
    int at = at(strike, row);
    out[at + TILTED] = out[head + 2 * point] * rise;
    out[at + BY_SCORE] = out[head + 2 * point + 1] * rise;
    out[at + JUMP] = jump;
    out[at + PER_LOSS] = perLoss;
  }

  /** Adds one averaged term to a group's marginals. */
  void addTo(Marginals marginals, int group, Term term, double[] means, double rhoWeight) {
    double total = means[head + 2 * term.point];
    for (int j = 0; j < strikes; j++) {
      int at = at(j, term.row);
      double perProbability = total > 0 ? means[at + TILTED] / total : 0;
      double covariance = means[at + BY_SCORE] - means[head + 2 * term.point + 1] * perProbability;
      marginals.perProbability()[j][group] += term.weight * perProbability;
      marginals.jump()[j][group] += term.weight * means[at + JUMP];
      marginals.perLoss()[j][group] += term.slopeWeight * means[at + PER_LOSS];
      marginals.perRho()[j] += rhoWeight * term.weight * covariance;
    }
  }

  /** One row, with its weight on the rise and the jump, and on the derivative in the loss. */
  record Term(int row, int point, double weight, double slopeWeight) {}

  static double rhoWeight(double count, double rho) {
    return count / (2 * rho * (1 - rho));
  }
}
