package org.tranchery.portfolio;

import java.io.Serializable;
import java.util.List;

/**
 * A change of the market, under which fitted parameters and basis factors are held.
 *
 * @param hazardScale on every forward hazard
 * @param recoveryShift added to the recovery of each name that survives the scenario
 * @param rhoShift added to every correlation
 * @param defaults the obligors that default at once
 */
public record Scenario(
    String name, double hazardScale, double recoveryShift, double rhoShift, List<String> defaults)
    implements Serializable {
  public Scenario {
    defaults = List.copyOf(defaults);
  }
}
