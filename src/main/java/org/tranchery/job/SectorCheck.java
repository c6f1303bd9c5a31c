package org.tranchery.job;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.check.Limits;
import org.tranchery.check.Refusal;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.Pool;
import org.tranchery.loss.method.Method;

/** What a model with a {@code sector_rho} cannot do, or does in vain. */
final class SectorCheck {
  private SectorCheck() {}

  static void refuse(Pool pool, Model model, ModelKind.OfCopula kind) {
    if (kind.sectorRho() == 0) {
      return;
    }
    if (kind.family() != CopulaFamily.GAUSSIAN && kind.family() != CopulaFamily.STUDENT_T) {
      throw refusal(
          "the %s copula has one factor, and takes no sector_rho; use gaussian or student_t"
              .formatted(kind.label()));
    }
    for (Method method : model.priceWith()) {
      refuse(method);
    }
    refuse(model.method());
    if (sectors(pool) > Limits.SECTORS) {
      throw refusal(
          "the obligors are in %s sectors, past the limit of %s for sector_rho; merge some"
              .formatted(sectors(pool), Limits.SECTORS));
    }
  }

  private static void refuse(Method method) {
    if (!method.hasSectors()) {
      throw refusal(
          "the method %s takes no sector_rho; use auto, exact or monte_carlo"
              .formatted(method.label()));
    }
  }

  private static Refusal refusal(String message) {
    return new Refusal(Refusal.Code.UNSUPPORTED_MODEL, message);
  }

  /** For the model's rows, where some obligors have no sector. */
  static @Nullable String warning(Pool pool, ModelKind.OfCopula kind) {
    if (kind.sectorRho() == 0) {
      return null;
    }
    if (!(pool instanceof ListedPool listed) || listed.sectorCount() == 0) {
      return "sector_rho has no effect, since no obligor has a sector";
    }
    long without =
        IntStream.range(0, listed.size())
            .filter(i -> listed.sector(i) == ListedPool.NO_SECTOR)
            .count();
    return without == 0
        ? null
        : "sector is empty for %s of the %s obligors, which correlate by rho alone"
            .formatted(without, listed.size());
  }

  private static int sectors(Pool pool) {
    return pool instanceof ListedPool listed ? listed.sectorCount() : 0;
  }
}
