package org.tranchery.job.file;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tranchery.text.InputText;
import org.tranchery.text.Labelled;

/**
 * One value of a job file. A reading that finds it wrong notes the problem and returns the
 * fallback, so that one pass finds every mistake. An absent or null value gives the fallback too.
 */
record JobFileValue(@Nullable Object content, String path, String place, List<String> problems) {
  /** Beyond the range of a double. */
  private static final int CELL_DIGITS = 400;

  /** A JSON object. */
  record Members(Map<String, JobFileValue> byKey) {}

  /** A JSON array. */
  record Items(List<JobFileValue> values) {}

  boolean isAbsent() {
    return content == null;
  }

  boolean isEmptyList() {
    return content instanceof Items items && items.values().isEmpty();
  }

  JobFileValue get(String key) {
    JobFileValue absent = new JobFileValue(null, path + "." + key, place, problems);
    return content instanceof Members members ? members.byKey().getOrDefault(key, absent) : absent;
  }

  /** Whether this is an object. Notes each key that is not among those given. */
  boolean isObjectOf(List<String> keys) {
    if (!(content instanceof Members members)) {
      reject("must be an object in { } with keys among: " + String.join(", ", keys));
      return false;
    }
    members
        .byKey()
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                String where = path.isEmpty() ? "" : " in " + path;
                value.note("unknown key " + InputText.quote(key) + where + advice(key, keys));
              }
            });
    return true;
  }

  /** An object's members in the file's order, less those that are null. Its keys are free. */
  <T> Map<String, T> members(String example, Function<JobFileValue, T> read) {
    Map<String, T> values = new LinkedHashMap<>();
    if (content instanceof Members members) {
      members.byKey().entrySet().stream()
          .filter(member -> !member.getValue().isAbsent())
          .forEach(member -> values.put(member.getKey(), read.apply(member.getValue())));
    } else {
      rejectIfPresent("must be an object such as " + example);
    }
    return Collections.unmodifiableMap(values);
  }

  /** A column's heading, which may have several lines, or be empty to name no column. */
  String heading() {
    return content instanceof String text ? text.strip() : text("");
  }

  /** What a table's cell may hold: text, which may be empty, or a number. */
  Object cell() {
    if (content instanceof String
        || (content instanceof BigDecimal number && Math.abs(number.scale()) <= CELL_DIGITS)) {
      return content;
    }
    reject("must be a number of ordinary size, or text in double quotes");
    return "";
  }

  List<JobFileValue> items() {
    if (content instanceof Items items && !items.values().isEmpty()) {
      items.values().stream()
          .filter(JobFileValue::isAbsent)
          .forEach(i -> i.reject("needs a value"));
      return items.values().stream().filter(item -> !item.isAbsent()).toList();
    }
    rejectIfPresent("must be a list in [ ] with at least one entry");
    return List.of();
  }

  String text(String fallback) {
    if (content instanceof String text
        && !text.isBlank()
        && text.strip().chars().noneMatch(Character::isISOControl)) {
      return text.strip();
    }
    rejectIfPresent("must be one line of printable text in double quotes, and not empty");
    return fallback;
  }

  boolean flag(boolean fallback) {
    if (content instanceof Boolean flag) {
      return flag;
    }
    rejectIfPresent("must be true or false, without quotes");
    return fallback;
  }

  double number(DoublePredicate allowed, String rule, double fallback) {
    if (content instanceof BigDecimal number && allowed.test(number.doubleValue())) {
      return number.doubleValue();
    }
    rejectIfPresent("must be " + rule + quotesHint());
    return fallback;
  }

  long whole(long min, long max, long fallback) {
    if (content instanceof BigDecimal number
        && number.compareTo(BigDecimal.valueOf(min)) >= 0
        && number.compareTo(BigDecimal.valueOf(max)) <= 0
        && number.stripTrailingZeros().scale() <= 0) {
      return number.longValue();
    }
    rejectIfPresent(
        "must be a whole number from " + min + " to the limit of " + max + quotesHint());
    return fallback;
  }

  <E extends Enum<E> & Labelled> E choice(E fallback) {
    return choice(
        List.of(fallback.getDeclaringClass().getEnumConstants()), each -> each.label(), fallback);
  }

  <T> T choice(List<T> choices, Function<T, String> label, T fallback) {
    List<String> labels = choices.stream().map(label).toList();
    if (!(content instanceof String text)) {
      rejectIfPresent("must be one of: " + String.join(", ", labels));
      return fallback;
    }
    int index = labels.indexOf(text.strip());
    if (index < 0) {
      note("unknown value " + InputText.quote(text) + " for " + path + advice(text, labels));
      return fallback;
    }
    return choices.get(index);
  }

  void reject(String rule) {
    note((path.isEmpty() ? "the job" : path) + " is " + shown() + " but " + rule);
  }

  void note(String problem) {
    problems.add(place + ": " + problem);
  }

  private void rejectIfPresent(String rule) {
    if (!isAbsent()) {
      reject(rule);
    }
  }

  private String quotesHint() {
    return content instanceof String ? "; write numbers without quotes" : "";
  }

  private String shown() {
    if (content instanceof Items items) {
      return items.values().isEmpty() ? "empty" : "a list";
    }
    if (content instanceof String text) {
      return "the text " + InputText.quote(text);
    }
    return content instanceof Members ? "an object" : String.valueOf(content);
  }

  private static String advice(String typed, List<String> valid) {
    return "; did you mean '%s'? Valid: %s"
        .formatted(InputText.nearest(typed, valid), String.join(", ", valid));
  }
}
