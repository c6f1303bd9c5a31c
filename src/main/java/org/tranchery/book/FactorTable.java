package org.tranchery.book;

import static org.tranchery.book.row.InputColumn.CORRELATION;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputRow;
import org.tranchery.book.row.RowChecker;
import org.tranchery.book.row.RowRole;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.deal.FactorCorrelations;
import org.tranchery.table.Storage;
import org.tranchery.table.text.CellText;
import org.tranchery.text.InputText;
import org.tranchery.text.Numerals;

/**
 * Reads {@code factor_correlations}, on the driver. It is small and holds for the whole book, so a
 * fault in it stops the run.
 */
final class FactorTable {
  /** A factor is named by its number, or by its column of loadings. */
  private static final Pattern FACTOR = Pattern.compile("(?:loading|factor)?(\\d{1,9})");

  private final double[][] matrix = new double[Limits.FACTORS][Limits.FACTORS];

  /** Where each pair was first given, by its higher factor and then its lower. */
  private final @Nullable String[][] places = new String[Limits.FACTORS][Limits.FACTORS];

  private int factors;

  private FactorTable() {
    for (int k = 0; k < matrix.length; k++) {
      matrix[k][k] = 1;
    }
  }

  /** The splits are those of the table that may hold the date. There must be a row for it. */
  static FactorCorrelations read(List<RowChecker.Source> splits, Storage storage, LocalDate date) {
    FactorTable table = new FactorTable();
    for (RowChecker.Source split : splits) {
      try (RowChecker reader = new RowChecker(split, storage, date, Set.of())) {
        for (InputRow row = reader.next(); row != null; row = reader.next()) {
          if (reader.role() != RowRole.FOOTER
              || number(reader.owner()) > 0
              || number(row.name()) > 0) {
            table.add(reader.owner(), row, split.header().file().placePrefix() + row.line());
          }
        }
      }
    }
    if (table.factors == 0) {
      throw new InputException(
          "factor_correlations has no rows for "
              + date
              + "; fill it, or remove it if the factors are independent");
    }
    double eigenvalue = FactorCorrelations.negativeEigenvalue(table.matrix());
    if (eigenvalue < 0) {
      // Shrinking towards the identity by s takes each eigenvalue λ to 1 - s (1 - λ).
      double shrinkage = Math.floor(1e6 / (1 - eigenvalue)) / 1e6;
      throw new InputException(
          "factor_correlations is not positive semi-definite, so no factors have these correlations: its smallest eigenvalue is %s. Multiplying every correlation between two factors by %s would mend it"
              .formatted(Numerals.number(eigenvalue, 3), Numerals.number(shrinkage, 6)));
    }
    return new FactorCorrelations(table.matrix());
  }

  /** A correlation of a factor that no obligor can load on was probably meant for another. */
  static List<String> doubts(FactorCorrelations factors, List<RowChecker.Source> obligors) {
    return factors.size() == 0
            || obligors.stream().anyMatch(source -> source.hasLoadings(factors.size()))
        ? List.of()
        : List.of(
            "factor_correlations names factor %s, but obligors has no column loading_%s, so its correlations change nothing"
                .formatted(factors.size(), factors.size()));
  }

  private double[][] matrix() {
    return Arrays.stream(matrix, 0, factors)
        .map(row -> Arrays.copyOf(row, factors))
        .toArray(double[][]::new);
  }

  private void add(String owner, InputRow row, String place) {
    if (!row.problems().isEmpty()) {
      throw new InputException(place + ": " + row.problems().get(0).message());
    }
    int one = factor("factor", owner, place);
    int other = factor("other_factor", row.name(), place);
    int high = Math.max(one, other);
    int low = Math.min(one, other);
    double correlation = row.get(CORRELATION);
    String earlier = places[high][low];
    if (Math.abs(correlation - matrix[high][low]) > 1e-9 && (high == low || earlier != null)) {
      throw new InputException(
          "%s: the correlation of factors %s and %s is %s, but %s"
              .formatted(
                  place,
                  one + 1,
                  other + 1,
                  row.shown(CORRELATION),
                  high == low
                      ? "must be 1"
                      : "is " + CellText.plain(matrix[high][low]) + " at " + earlier));
    }
    // Of two that differ by rounding the lower counts, whatever the order of the rows.
    double kept =
        high == low ? 1 : earlier == null ? correlation : Math.min(correlation, matrix[high][low]);
    matrix[high][low] = kept;
    matrix[low][high] = kept;
    places[high][low] = earlier == null ? place : earlier;
    factors = Math.max(factors, high + 1);
  }

  /** From 0. */
  private static int factor(String column, String text, String place) {
    int number = number(text);
    if (number < 1 || number > Limits.FACTORS) {
      throw new InputException(
          "%s: %s is %s, but must be a factor's number from 1 to %s, or its column, such as loading_2"
              .formatted(place, column, InputText.quote(text), Limits.FACTORS));
    }
    return number - 1;
  }

  /** From 1; 0 for text that names no factor, such as a footnote. */
  private static int number(String text) {
    Matcher name = FACTOR.matcher(text.toLowerCase(Locale.ROOT).replaceAll("[ _]|\\.0+$", ""));
    return name.matches() ? Integer.parseInt(name.group(1)) : 0;
  }
}
