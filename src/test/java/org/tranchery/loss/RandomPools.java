package org.tranchery.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.ReferenceCopula;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.market.FlatHazard;
import org.tranchery.math.Vectors;

/** Seeded synthetic pools, ordinary and awkward. */
final class RandomPools {
  private final SplittableRandom random;
  private final Draws draws;

  RandomPools(long seed) {
    random = new SplittableRandom(seed);
    draws = new Draws(random);
  }

  /** Adjoining tranches between these points. */
  static List<Tranche> ladder(double... points) {
    return IntStream.range(1, points.length)
        .mapToObj(i -> new Tranche("t" + i, points[i - 1], points[i], 0))
        .toList();
  }

  /** Up to seven names with edge values, and with strikes on the losses that they can add up to. */
  ListedCase tiny(int factors) {
    int size = 2 + random.nextInt(6);
    boolean isRound = random.nextBoolean();
    boolean isWild = random.nextBoolean();
    double common = random.nextBoolean() && factors == 1 ? Math.sqrt(draws.rho()) : Double.NaN;
    List<TestObligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double notional = isRound ? 1 + random.nextInt(5) : draws.logUniform(isWild ? 1e-4 : 0.2, 1);
      double probability = draws.logUniform(0.005, 0.4);
      double recovery = isRound ? 0.4 : random.nextDouble(0.8);
      double norm = random.nextDouble(0.2, 0.8);
      if (isWild) {
        probability =
            draws.oneOf(
                probability, probability, random.nextDouble(), draws.oneOf(0, 1, 1e-8, 1e-4));
        recovery = draws.oneOf(recovery, recovery, recovery, 0, 1);
        norm = draws.oneOf(norm, -norm, 0, 1 - draws.logUniform(factors == 1 ? 1e-6 : 0.01, 0.1));
      }
      double[] loadings = Double.isNaN(common) ? direction(factors, norm) : new double[] {common};
      obligors.add(
          new TestObligor(
              "n" + i, notional, TestPool.probability(probability), recovery, loadings));
    }
    double total = obligors.stream().mapToDouble(TestObligor::notional).sum();
    double atom =
        obligors.stream()
            .filter(o -> random.nextBoolean())
            .mapToDouble(o -> o.notional() * (1 - o.recovery()) / total)
            .sum();
    return new ListedCase(copula(factors), obligors, tranches(Math.min(atom, 1), isWild));
  }

  /** Whole-number losses, equal to the notionals, of several shapes. */
  ListedCase wholeLosses(int size, int typicalLoss) {
    int shape = random.nextInt(5);
    double typicalProbability = draws.logUniform(0.001, 0.3);
    double common = random.nextBoolean() ? Math.sqrt(draws.rho()) : Double.NaN;
    int lines = random.nextInt(4) == 0 ? 2 + random.nextInt(10) : size;
    int huge = random.nextBoolean() ? 0 : 1 + random.nextInt(4);
    List<TestObligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double loss =
          typicalLoss
              * switch (shape) {
                case 0 -> random.nextDouble(0.5, 1.5);
                case 1 -> Math.exp(random.nextGaussian() - 0.5);
                case 2 -> random.nextDouble(0.97, 1.03);
                case 3 -> draws.oneOf(0.5, 1, 2);
                default -> 0.4 * Math.pow(random.nextDouble(1e-3, 1), -0.6);
              };
      TestObligor obligor =
          new TestObligor(
              "n" + i,
              Math.ceil(
                  i >= size - huge ? typicalLoss * size * random.nextDouble(0.005, 0.1) : loss),
              TestPool.probability(typicalProbability * draws.logUniform(0.3, 3)),
              0,
              Double.isNaN(common) ? random.nextDouble(0.2, 0.7) : common);
      TestObligor line = i < lines || i >= size - huge ? obligor : obligors.get(i % lines);
      obligors.add(new TestObligor("n" + i, line.notional(), line.risk(), 0, line.loadings()));
    }
    return new ListedCase(
        copula(1),
        obligors,
        random.nextBoolean()
            ? ladder(0, 0.03, 0.07, 0.1, 0.15)
            : ladder(0, draws.logUniform(0.002, 0.05), 0.06, 0.07, 0.2));
  }

  /** Whole-number losses in a narrow band or in a few close clusters, with a strike on a lump. */
  ListedCase closeLosses(int size, int typicalLoss) {
    int band = (int) Math.ceil(typicalLoss * draws.logUniform(0.005, 0.3));
    int clusters = random.nextBoolean() ? band : random.nextInt(1, 4);
    double typicalProbability = draws.logUniform(0.003, 0.3);
    double loading = random.nextDouble(0.8);
    List<TestObligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double loss =
          typicalLoss + Math.floor(random.nextInt(clusters + 1) * (double) band / clusters);
      FlatHazard risk = TestPool.probability(typicalProbability * draws.logUniform(0.2, 3));
      obligors.add(new TestObligor("n" + i, loss, risk, 0, new double[] {loading}));
    }
    double lump = (double) random.nextInt(1, 2 + size / 15) / size;
    return new ListedCase(
        new ReferenceCopula(CopulaFamily.GAUSSIAN, 0),
        obligors,
        ladder(0, lump, lump + draws.logUniform(0.005, 0.05), 0.2));
  }

  /**
   * Close losses that are far from evenly spread: on a grid, skewed, or with outliers. Correlations
   * go up to 0.99, where few defaults are in doubt.
   */
  ListedCase awkwardBands() {
    int size = (int) draws.logUniform(24, 150);
    double range = draws.logUniform(0.01, 1);
    int shape = random.nextInt(5);
    int levels = random.nextInt(1, 8);
    double typicalProbability = draws.logUniform(0.002, 0.3);
    double dispersion = draws.oneOf(1.01, 3, 30);
    double rho = draws.oneOf(0, random.nextDouble(0.05, 0.6), random.nextDouble(0.6, 0.99));
    List<TestObligor> obligors = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double u = random.nextDouble();
      double place =
          switch (shape) {
            case 0 -> u;
            case 1 -> Math.floor(u * (levels + 1)) / levels * random.nextDouble(0.99, 1);
            case 2 -> Math.pow(u, 6);
            case 3 -> u < 0.9 ? 0.5 + 1e-6 * u : random.nextDouble();
            default -> i == 0 ? 1 : u / 10;
          };
      double probability = Math.min(0.97, typicalProbability * Math.pow(dispersion, 2 * u - 1));
      obligors.add(
          new TestObligor(
              "n" + i, 1 + range * place, TestPool.probability(probability), 0, Math.sqrt(rho)));
    }
    double lump =
        (double) random.nextInt(1, 2 + size / 12)
            / size
            * (1 + 0.1 * range * random.nextGaussian());
    return new ListedCase(
        new ReferenceCopula(CopulaFamily.GAUSSIAN, 0),
        obligors,
        ladder(0, lump, lump + draws.logUniform(0.01, 0.05)));
  }

  private List<Tranche> tranches(double atom, boolean isWild) {
    return switch (atom == 0 || atom == 1 ? 0 : random.nextInt(isWild ? 5 : 3)) {
      case 0 -> ladder(0, 0.03, 0.07, 0.15, 0.3, 1);
      case 1 -> ladder(0, atom, 1);
      case 2 -> ladder(atom, Math.min(1, atom + random.nextDouble(0.01, 0.5)));
      case 3 -> ladder(atom * (1 - draws.logUniform(1e-3, 0.1)), atom);
      default -> ladder(0, draws.logUniform(1e-6, 1e-2), 0.5);
    };
  }

  private ReferenceCopula copula(int factors) {
    ReferenceCopula copula = draws.copula();
    boolean isTooSlow = factors > 2 || copula.family() == CopulaFamily.DOUBLE_T;
    return factors > 1 && isTooSlow ? new ReferenceCopula(CopulaFamily.GAUSSIAN, 0) : copula;
  }

  private double[] direction(int factors, double norm) {
    double[] loadings = new double[factors];
    Arrays.setAll(loadings, k -> k == 0 ? random.nextDouble() : random.nextDouble(-1, 1));
    Vectors.scale(loadings, norm / Math.sqrt(Vectors.dot(loadings, loadings)));
    return loadings;
  }
}
