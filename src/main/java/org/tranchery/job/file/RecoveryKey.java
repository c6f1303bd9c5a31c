package org.tranchery.job.file;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import org.tranchery.loss.RecoveryModel;

/** Reads and writes a model's key {@code recovery}. */
final class RecoveryKey {
  static final List<String> KEYS = List.of("levels", "probabilities");

  private static final String FRACTION = "a fraction from 0 to 1 (0.4 for 40%)";

  private RecoveryKey() {}

  static RecoveryModel read(JobFileValue value) {
    if (value.isAbsent() || value.content() instanceof String) {
      return value.choice(RecoveryModel.NAMED, RecoveryModel::label, RecoveryModel.FIXED);
    }
    if (!(value.content() instanceof JobFileValue.Members)) {
      value.reject(
          "must be \"krekel\", or an object such as {\"levels\": [0.6, 0.2], \"probabilities\":"
              + " [0.5, 0.5]}; each obligor's mean recovery comes from the input tables");
      return RecoveryModel.FIXED;
    }
    int problemsBefore = value.problems().size();
    value.isObjectOf(KEYS);
    List<Double> levels = fractions(value.get("levels"));
    List<Double> probabilities = fractions(value.get("probabilities"));
    if (value.problems().size() > problemsBefore) {
      return RecoveryModel.FIXED;
    }
    try {
      return new RecoveryModel(levels, probabilities);
    } catch (IllegalArgumentException e) {
      value.note("in " + value.path() + ", " + e.getMessage());
      return RecoveryModel.FIXED;
    }
  }

  private static List<Double> fractions(JobFileValue list) {
    if (list.isAbsent()) {
      list.note(list.path() + " is missing; give both levels and probabilities");
    }
    return list.items().stream()
        .map(item -> item.number(x -> x >= 0 && x <= 1, FRACTION, 0))
        .toList();
  }

  /** Nothing for the default. */
  static void write(RecoveryModel recovery, JsonGenerator json) throws IOException {
    if (recovery.equals(RecoveryModel.KREKEL)) {
      json.writeStringField("recovery", recovery.label());
    } else if (!recovery.equals(RecoveryModel.FIXED)) {
      json.writeObjectFieldStart("recovery");
      write("levels", recovery.levels(), json);
      write("probabilities", recovery.probabilities(), json);
      json.writeEndObject();
    }
  }

  private static void write(String key, List<Double> numbers, JsonGenerator json)
      throws IOException {
    json.writeArrayFieldStart(key);
    for (double number : numbers) {
      json.writeNumber(number);
    }
    json.writeEndArray();
  }
}
