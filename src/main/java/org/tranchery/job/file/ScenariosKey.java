package org.tranchery.job.file;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.text.Normalizer;
import java.util.List;
import org.tranchery.portfolio.Scenario;
import org.tranchery.text.VisibleText;

/** Reads and writes one entry of the job key {@code scenarios}. */
final class ScenariosKey {
  static final List<String> KEYS =
      List.of("name", "hazard_scale", "recovery_shift", "rho_shift", "defaults");

  /** A hazard of 1% a year becomes a default within days. */
  private static final int LARGEST_SCALE = 10_000;

  private ScenariosKey() {}

  static Scenario read(JobFileValue scenario) {
    if (scenario.isObjectOf(KEYS) && scenario.get("name").isAbsent()) {
      scenario.note(scenario.path() + " needs a name");
    }
    String shift = "a fraction from -1 to 1 (0.1 for ten points)";
    JobFileValue defaults = scenario.get("defaults");
    return new Scenario(
        Normalizer.normalize(scenario.get("name").text(""), Normalizer.Form.NFC),
        scenario
            .get("hazard_scale")
            .number(
                x -> x >= 0 && x <= LARGEST_SCALE,
                "a factor from 0 to " + LARGEST_SCALE + " (1.5 for half as much again)",
                1),
        scenario.get("recovery_shift").number(x -> Math.abs(x) <= 1, shift, 0),
        scenario.get("rho_shift").number(x -> Math.abs(x) <= 1, shift, 0),
        defaults.isEmptyList()
            ? List.of()
            : defaults.items().stream()
                .map(id -> VisibleText.identifier(id.text("")))
                .distinct()
                .toList());
  }

  static void write(Scenario scenario, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", scenario.name());
    json.writeNumberField("hazard_scale", scenario.hazardScale());
    json.writeNumberField("recovery_shift", scenario.recoveryShift());
    json.writeNumberField("rho_shift", scenario.rhoShift());
    json.writeArrayFieldStart("defaults");
    for (String id : scenario.defaults()) {
      json.writeString(id);
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
