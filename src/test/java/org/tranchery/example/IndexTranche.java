package org.tranchery.example;

import java.time.LocalDate;
import java.util.Locale;
import org.tranchery.CdsCurve;
import org.tranchery.Tranchery;
import org.tranchery.ZeroCurve;

/** The dated example of docs/java-api.md, on synthetic quotes. */
public final class IndexTranche {
  private IndexTranche() {}

  public static void main(String[] arguments) {
    CdsCurve names = CdsCurve.of("names", 0.4).parSpread("3Y", 0.004).parSpread("5Y", 0.006);
    ZeroCurve rates = ZeroCurve.empty().zeroRate("1Y", 0.041).zeroRate("5Y", 0.037);
    Tranchery deal =
        Tranchery.homogeneousPool(1e9, 125, names)
            .withDefaults(1, 0.25)
            .withMaturity(LocalDate.of(2026, 12, 18), LocalDate.of(2031, 12, 20), rates)
            .withSpread(0, 0.03, 0.01, 0.38)
            .withSpread(0.03, 0.07, 0.01, 0.09);
    Tranchery.Model model = Tranchery.model("base_correlation");

    Tranchery.Price equity = deal.value(model).prices().get(0);
    double rho = deal.impliedCorrelations(model).get(0).marketBase().orElseThrow();
    double delta = deal.risk(model).get(0).indexDelta().orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%.0f outstanding, base correlation %.3f, delta %.1f%n",
        equity.outstanding(),
        rho,
        delta);
  }
}
