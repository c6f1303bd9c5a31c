package org.tranchery.loss;

import java.util.Arrays;
import org.tranchery.copula.FactorModel;
import org.tranchery.copula.FactorNodes;
import org.tranchery.copula.Thresholds;
import org.tranchery.math.distribution.Distribution;

/**
 * The expectations behind {@link Sensitivities}, laid out as the outputs of one average over the
 * factors.
 *
 * <p>Let D be the rise in E[min(L, K)] when one obligor crosses a threshold, p = G(x) the
 * conditional probability of that, and g = G'(x). A change in its threshold moves p by g S, so the
 * derivative in its probability is E[g S D] / E[g S], under any copula. A change in rho moves x by
 * {@link FactorModel#factorTermPerRho}, v, plus the multiple of S that keeps the probability. That
 * leaves E[g v D] - E[g v] E[g S D] / E[g S].
 */
public final class SensitivitySums {
  private static final int PER_ROW = 4;
  private static final int BY_SCALE = 0;
  private static final int BY_RHO = 1;
  private static final int JUMP = 2;
  private static final int PER_LOSS = 3;

  private final FactorModel model;
  private final int head;
  private final int thresholds;
  private final int rows;
  private final int strikes;

  /**
   * One row's part in an outcome's sensitivities.
   *
   * @param weight of its rise and jump
   * @param perLossWeight of its derivative in the loss
   */
  public record Part(int row, int threshold, double weight, double perLossWeight) {}

  /**
   * @param head the number of outputs before these
   * @param rows the terms kept for each strike; each belongs to one threshold
   */
  public SensitivitySums(Thresholds thresholds, int head, int rows, int strikes) {
    model = thresholds.model();
    this.head = head;
    this.thresholds = thresholds.size();
    this.rows = rows;
    this.strikes = strikes;
  }

  /** The number of outputs, those before these included. */
  public int size() {
    return at(strikes, 0);
  }

  private int at(int strike, int row) {
    return head + 2 * thresholds + PER_ROW * (strike * rows + row);
  }

  /** Writes g S and g v for each threshold at a node; comes before {@link #put}. */
  public void putDensities(FactorNodes nodes, int node, double[] out) {
    double perRho = model.factorTermPerRho().applyAsDouble(nodes.firstFactor(node));
    Distribution idiosyncratic = model.idiosyncratic();
    for (int i = 0; i < thresholds; i++) {
      double density = idiosyncratic.pdf(nodes.conditionalThreshold(i, node));
      out[head + 2 * i] = density * nodes.scale();
      out[head + 2 * i + 1] = density * perRho;
    }
  }

  public void put(
      double[] out, int strike, int row, int threshold, double rise, double jump, double perLoss) {
    int at = at(strike, row);
    out[at + BY_SCALE] = out[head + 2 * threshold] * rise;
    out[at + BY_RHO] = out[head + 2 * threshold + 1] * rise;
    out[at + JUMP] = jump;
    out[at + PER_LOSS] = perLoss;
  }

  /**
   * Writes the rows of the thresholds from {@code from} to {@code to}, each of which is its own. A
   * threshold's part in the jump is its rise, times the chance that it is not crossed yet.
   *
   * @param p of crossing each threshold
   * @param chances of crossing it and no deeper one
   * @param cdfs the chance that the whole loss is then below the strike
   */
  public void putAll(
      double[] out,
      int strike,
      int from,
      int to,
      double[] p,
      double[] chances,
      double[] rises,
      double[] cdfs) {
    for (int i = from, at = at(strike, from); i < to; i++, at += PER_ROW) {
      double rise = rises[i];
      out[at + BY_SCALE] = out[head + 2 * i] * rise;
      out[at + BY_RHO] = out[head + 2 * i + 1] * rise;
      out[at + JUMP] = (1 - p[i]) * rise;
      out[at + PER_LOSS] = chances[i] * cdfs[i];
    }
  }

  /** Gives one strike the rows of another. */
  public void copy(double[] out, int fromStrike, int toStrike) {
    System.arraycopy(out, at(fromStrike, 0), out, at(toStrike, 0), PER_ROW * rows);
  }

  public void clear(double[] out, int strike) {
    Arrays.fill(out, at(strike, 0), at(strike + 1, 0), 0);
  }

  /** Adds one averaged row to the sensitivities of an outcome of {@code count} obligors. */
  public void addTo(
      Sensitivities result, int group, int outcome, double count, Part part, double[] means) {
    double total = means[head + 2 * part.threshold];
    for (int j = 0; j < strikes; j++) {
      int at = at(j, part.row);
      double perProbability = total > 0 ? means[at + BY_SCALE] / total : 0;
      double perRho = means[at + BY_RHO] - means[head + 2 * part.threshold + 1] * perProbability;
      result.perProbability()[j][outcome] += part.weight * perProbability;
      result.jump()[j][group] += part.weight * means[at + JUMP];
      result.perLoss()[j][outcome] += part.perLossWeight * means[at + PER_LOSS];
      result.perRho()[j] += count * part.weight * perRho;
    }
  }
}
