package org.tranchery.loss.fourier;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.tranchery.deal.Amortisation;
import org.tranchery.deal.Facility;
import org.tranchery.deal.Obligor;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Repayment;
import org.tranchery.deal.Term;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestTape;
import org.tranchery.portfolio.Portfolio;

/** Seeded pools in two sectors, of the shapes that are hard for a characteristic function. */
record AwkwardTapes(
    TestTape tape, Term term, List<Tranche> tranches, double rho, double sectorRho) {
  private static final int SHAPES = 6;

  static AwkwardTapes of(int seed, int largestSize) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = (int) Math.exp(random.nextDouble(Math.log(3), Math.log(largestSize)));
    boolean amortises = random.nextBoolean();
    List<Obligor> obligors = new ArrayList<>();
    List<Double> probabilities = new ArrayList<>();
    double typical = Math.exp(random.nextDouble(Math.log(0.002), Math.log(0.2)));
    for (int i = 0; i < size; i++) {
      Facility drawn = TestTape.loan(random);
      double notional =
          switch (seed % SHAPES) {
            case 0 -> 1;
            case 1 -> 1 + 0.002 * random.nextGaussian();
            case 2 -> random.nextInt(1, 6);
            case 3 -> i < 3 ? size * 0.1 * (i + 1) : random.nextDouble(0.5, 1.5);
            case 4 -> i == 0 ? Math.PI : random.nextInt(1, 3);
            default -> drawn.notional();
          };
      boolean isRound = seed % SHAPES != 3 && seed % SHAPES != 5;
      Repayment bullet = new Repayment(random.nextInt(1, 5), Amortisation.BULLET, 0, 0);
      Repayment repayment = !amortises ? Repayment.NONE : isRound ? bullet : drawn.repayment();
      Facility loan = new Facility(notional, isRound ? 0.4 : drawn.recovery(), repayment);
      String sector = i % 7 == 6 && seed % 5 == 0 ? null : i % 3 == 0 ? "a" : "b";
      obligors.add(new Obligor(TestTape.id(i), List.of(loan), sector));
      boolean isEdge = i > 3 && random.nextInt(40) == 0;
      probabilities.add(isEdge ? random.nextInt(2) : typical * random.nextDouble(0.3, 2));
    }
    double first = List.of(0.01, 0.03, 0.05).get(random.nextInt(3));
    return new AwkwardTapes(
        new TestTape(obligors, probabilities),
        new RegularTerm(2, 1),
        TestTape.tranches(first, 2 * first, 0.2, 0.6, 1),
        List.of(0.0, 0.05, 0.15, 0.3, 0.6).get(random.nextInt(5)),
        List.of(0.001, 0.1, 0.2, 0.3).get(random.nextInt(4)));
  }

  Portfolio inSectors() {
    return tape.portfolio(term, tranches);
  }

  /** The same correlations as loadings on three factors, which other engines price. */
  Portfolio withLoadings() {
    List<Obligor> loaded = new ArrayList<>();
    for (Obligor obligor : tape.obligors()) {
      double a = "a".equals(obligor.sector()) ? Math.sqrt(sectorRho) : 0;
      double b = "b".equals(obligor.sector()) ? Math.sqrt(sectorRho) : 0;
      loaded.add(new Obligor(obligor.id(), obligor.loans(), null, Math.sqrt(rho), a, b));
    }
    return new TestTape(loaded, tape.annualProbabilities()).portfolio(term, tranches);
  }
}
