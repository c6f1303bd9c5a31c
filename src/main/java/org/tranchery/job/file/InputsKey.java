package org.tranchery.job.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.TableInput;

/** Reads and writes the job key {@code inputs}. */
final class InputsKey {
  static final List<String> KEYS =
      List.of("file", "table", "sheet", "columns", "units", "constants", "values");

  private InputsKey() {}

  static Map<String, TableInput> read(JobFileValue inputs) {
    return inputs.members("{\"obligors\": {\"file\": \"tape.csv\"}}", InputsKey::table);
  }

  private static TableInput table(JobFileValue table) {
    table.isObjectOf(KEYS);
    for (String key : List.of("file", "sheet")) {
      if (!table.get("table").isAbsent() && !table.get(key).isAbsent()) {
        table.get(key).note(table.path() + " has both table and " + key + "; keep one");
      }
    }
    return new TableInput(
        optionalText(table.get("file")),
        optionalText(table.get("table")),
        optionalText(table.get("sheet")),
        table.get("columns").members("{\"notional\": \"Balance\"}", JobFileValue::heading),
        table.get("units").members("{\"lgd\": \"%\"}", u -> u.choice(TableInput.Unit.PERCENT)),
        table.get("constants").members("{\"portfolio_id\": \"sme\"}", JobFileValue::cell),
        table
            .get("values")
            .members(
                "{\"amortisation\": {\"BLLT\": \"bullet\"}}",
                codes -> codes.members("{\"BLLT\": \"bullet\"}", JobFileValue::cell)));
  }

  private static @Nullable String optionalText(JobFileValue value) {
    return value.isAbsent() ? null : value.text("");
  }

  static void write(Map<String, TableInput> inputs, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("inputs");
    for (Map.Entry<String, TableInput> entry : inputs.entrySet()) {
      TableInput table = entry.getValue();
      json.writeObjectFieldStart(entry.getKey());
      write("file", table.file(), json);
      write("table", table.table(), json);
      write("sheet", table.sheet(), json);
      write("columns", filled(table.columns()), json);
      write("units", filled(table.units()), json);
      write("constants", filled(table.constants()), json);
      write("values", filled(table.values()), json);
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static @Nullable Map<String, ?> filled(Map<String, ?> members) {
    return members.isEmpty() ? null : members;
  }

  /** The key and its value, with a line for each entry, to paste into a job file. */
  static String block(Map<String, TableInput> inputs) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.useDefaultPrettyPrinter().writeStartObject();
      write(inputs, json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> lines = text.toString().lines().toList();
    return lines.subList(1, lines.size() - 1).stream()
        .map(line -> line.substring(2).replaceFirst("\" : ", "\": "))
        .collect(Collectors.joining("\n"));
  }

  private static void write(String key, @Nullable Object value, JsonGenerator json)
      throws IOException {
    if (value instanceof Map<?, ?> members) {
      json.writeObjectFieldStart(key);
      for (Map.Entry<?, ?> member : members.entrySet()) {
        write(member.getKey().toString(), member.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof BigDecimal number) {
      json.writeNumberField(key, number);
    } else if (value != null) {
      json.writeStringField(
          key, value instanceof TableInput.Unit unit ? unit.label() : value.toString());
    }
  }
}
