package org.tranchery.spark.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tranchery.check.InputException;
import org.tranchery.text.InputText;

/** A dotted name in a catalog. Each part is quoted in SQL, so that it stays a name. */
record SqlName(List<String> parts) {
  private static final Pattern PART = Pattern.compile("`((?:[^`]|``)++)`|([^.`]++)");
  private static final Pattern WHOLE = Pattern.compile("(?:%1$s)(?:\\.(?:%1$s))*+".formatted(PART));

  static SqlName of(String typed) {
    // Spark would replace ${...} with a setting, even between quotes.
    if (!WHOLE.matcher(typed.strip()).matches() || typed.contains("${")) {
      throw new InputException(
          InputText.quote(typed) + " is not a name in a catalog; write one such as risk.loans");
    }
    List<String> parts = new ArrayList<>();
    for (Matcher part = PART.matcher(typed.strip()); part.find(); ) {
      parts.add(part.group(1) != null ? part.group(1).replace("``", "`") : part.group(2));
    }
    return new SqlName(List.copyOf(parts));
  }

  SqlName child(String part) {
    return new SqlName(Stream.concat(parts.stream(), Stream.of(part)).toList());
  }

  String sql() {
    return parts.stream().map(SqlName::quote).collect(Collectors.joining("."));
  }

  private static String quote(String part) {
    return "`" + part.replace("`", "``") + "`";
  }

  @Override
  public String toString() {
    return parts.stream()
        .map(part -> part.matches("\\w+") ? part : quote(part))
        .collect(Collectors.joining("."));
  }
}
