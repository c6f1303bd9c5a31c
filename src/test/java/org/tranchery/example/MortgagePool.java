package org.tranchery.example;

import java.util.Locale;
import org.tranchery.Tranchery;

/** Calibrates a double-t model to a mortgage pool's base correlations, and prices two tranches. */
public final class MortgagePool {
  private MortgagePool() {}

  public static void main(String[] arguments) {
    Tranchery.Result result =
        Tranchery.homogeneousPool(2e9, 1000, 0.07, 0.65)
            .withBaseCorrelation(0, 0.03, 0.228)
            .withBaseCorrelation(0.03, 0.06, 0.26)
            .withBaseCorrelation(0.06, 0.09, 0.291)
            .withBaseCorrelation(0.09, 0.12, 0.321)
            .withBaseCorrelation(0.12, 0.22, 0.379)
            .withTranche(0, 0.03, 0)
            .withTranche(0.04, 0.08, 0)
            .value(Tranchery.model("double_t").method("lhp"));

    System.out.printf(
        Locale.ROOT, "nu %.4f, rho %.4f%n", result.nu().orElseThrow(), result.rho().orElseThrow());
    for (Tranchery.Price price : result.prices()) {
      System.out.printf(
          Locale.ROOT,
          "%.2f-%.2f: price %.4f%n",
          price.attachment(),
          price.detachment(),
          price.price());
    }
  }
}
