package org.tranchery.table.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.tranchery.text.VisibleText;

/** Recognises the footnotes and the labels of totals that people put below a table. */
public final class FooterText {
  private static final Set<String> TOTAL_WORDS =
      Set.of(
          "total totals totale totales totaal subtotal subtotals grandtotal sum summe somme suma gesamt gesamtsumme all average avg mean"
              .split(" "));

  /** The words that may stand beside those in the label of a total. */
  private static final Set<String> LABEL_WORDS =
      Set.of(
          "grand sub general général weighted wtd of and portfolio portfolios pool pools book loans obligors tranches quotes notional balance"
              .split(" "));

  /**
   * A note's mark, a usual first word, a colon, a count of rows, six words or more, or a ruled
   * line.
   */
  private static final Pattern PROSE =
      Pattern.compile(
          "(?is)(?:[*†‡©]|#\\s|[(\\[]?\\d\\d?[)\\]]\\s|(?:sources?|notes?|generated|printed|exported|confidential|page|end of)\\b(?![-_])).*"
              + "|.*\\p{L}: .*|\\(?[\\d,]+ (?:rows?|records?)\\b.*|(?:\\S++\\s++){5}\\S.*|[^\\p{L}\\p{N}]{3,}");

  /** Separators, but not the comma of 1,000. */
  private static final Pattern CELL_END = Pattern.compile("[;\\t|]|,(?!\\d{3}\\b)");

  private FooterText() {}

  /** Whether the text has a word such as "total", as "Total SA" does too. */
  public static boolean mentionsTotal(String text) {
    return !Collections.disjoint(TOTAL_WORDS, words(text));
  }

  /** Whether the text says nothing but "total", or "total of" the given name. */
  public static boolean isTotalLabel(String text, String of) {
    return mentionsTotal(text)
        && words(text).stream()
            .allMatch(
                word ->
                    TOTAL_WORDS.contains(word)
                        || LABEL_WORDS.contains(word)
                        || words(of).contains(word));
  }

  /**
   * Whether a row starts with prose and has at most one number; commas may have split it into
   * cells.
   */
  public static boolean isFootnote(List<String> cells) {
    List<String> filled =
        cells.stream().map(VisibleText::trim).filter(cell -> !cell.isEmpty()).toList();
    return !filled.isEmpty()
        && PROSE.matcher(filled.get(0)).matches()
        && filled.stream()
                .flatMap(CELL_END::splitAsStream)
                .filter(part -> NumberText.of(VisibleText.trim(part)) != null)
                .count()
            <= 1;
  }

  private static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    for (int start = 0, end = 0; end <= text.length(); end++) {
      if (end == text.length() || !Character.isLetterOrDigit(text.charAt(end))) {
        if (start < end) {
          words.add(text.substring(start, end).toLowerCase(Locale.ROOT));
        }
        start = end + 1;
      }
    }
    return words;
  }
}
