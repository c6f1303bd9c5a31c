package org.tranchery.bench;

import java.util.List;
import java.util.Locale;
import org.tranchery.copula.Dependence;
import org.tranchery.fixture.TapeSimulation;
import org.tranchery.fixture.TestTape;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;
import org.tranchery.pricing.TrancheValue;

/** Prints the benchmark's amortising tapes beside an independent simulation of them. */
final class TapeAccuracy {
  private TapeAccuracy() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| Loans | Tranche | Expected loss | Simulated | Average life | Simulated |");
    System.out.println("|---|---|---|---|---|---|");
    compare(10_000, 1 << 14);
    compare(500_000, 1 << 7);
  }

  private static void compare(int loans, int points) {
    TestTape tape = Workloads.amortisingTape(loans);
    Dependence sectors = Workloads.sectors();
    List<TrancheValue> values =
        TestTape.price(
            tape.portfolio(TestTape.FIVE_YEARS, TestTape.TRANCHES),
            sectors,
            Method.AUTO,
            RecoveryModel.FIXED);
    List<TapeSimulation.Estimate> simulated =
        new TapeSimulation(tape, TestTape.FIVE_YEARS)
            .run(sectors.rho(), sectors.sectorRho(), TestTape.TRANCHES, points);
    for (int t = 0; t < values.size(); t++) {
      TrancheValue value = values.get(t);
      TapeSimulation.Estimate estimate = simulated.get(t);
      System.out.printf(
          Locale.ROOT,
          "| %,d | %.0f-%.0f%% | %.6f | %.6f ± %.6f | %.5f | %.5f ± %.5f |%n",
          loans,
          100 * value.tranche().attachment(),
          100 * value.tranche().detachment(),
          value.expectedLoss(),
          estimate.loss().getMean(),
          TapeSimulation.standardError(estimate.loss()),
          value.runOff().life(),
          estimate.life().getMean(),
          TapeSimulation.standardError(estimate.life()));
    }
  }
}
