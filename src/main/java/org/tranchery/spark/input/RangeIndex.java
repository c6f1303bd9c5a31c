package org.tranchery.spark.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A named index of evenly spaced integers, which pandas stores in the footer and as no column. */
record RangeIndex(String name, long start, long step) implements Serializable {
  /** Spares the usual, unnamed index the start-up time of an object mapper. */
  private static final Pattern NAMED = Pattern.compile("\"kind\": ?\"range\", ?\"name\": ?\"");

  /** Null if there is none, if a column repeats it, or if it is left over from other rows. */
  static @Nullable RangeIndex of(Map<String, String> footer, List<String> columns, long rows)
      throws IOException {
    String pandas = footer.get("pandas");
    if (pandas == null || !NAMED.matcher(pandas).find()) {
      return null;
    }
    JsonNode range = new ObjectMapper().readTree(pandas).path("index_columns").path(0);
    RangeIndex index =
        new RangeIndex(
            range.path("name").asText(), range.path("start").asLong(), range.path("step").asLong());
    double length = Math.ceil((range.path("stop").asLong() - index.start) / (double) index.step);
    boolean repeated =
        columns.stream().map(Header::squash).anyMatch(Header.squash(index.name)::equals);
    return length == rows && !repeated ? index : null;
  }

  /** For a row counted from 0. */
  long at(long row) {
    return start + row * step;
  }
}
