package org.tranchery.book.assembly;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/** How an identifier that nothing uses may have come from one that is in use. */
enum Resemblance {
  /** They differ only in case, letter width, invisible marks, leading zeros, or a final ".0". */
  SAME,
  /** They differ only in punctuation, zeros before a number, O for 0, or I or l for 1. */
  LOOKALIKE,
  /** One character is wrong, missing, added, or swapped with the next. */
  MISTYPED,
  /**
   * A digit is missing, added or swapped, or the stray has more words. It may as well be another
   * deal.
   */
  VARIANT,
  /** Also CLO3 beside CLO1, Fund IV beside Fund VI, and pool-B beside pool-A. */
  NONE;

  /** In shorter identifiers one edit is no sign of a slip; longer ones are not typed by hand. */
  private static final int SHORTEST_EDITED = 3;

  private static final int LONGEST_EDITED = 64;

  private static final Pattern PADDING = Pattern.compile("^0+(?=.)|(?<=.)\\.0?$");

  /** Punctuation, except where it keeps two numbers apart. */
  private static final Pattern PUNCTUATION =
      Pattern.compile("(?<!\\d)[^\\p{L}\\d]|[^\\p{L}\\d](?!\\d)");

  private static final Pattern PUNCTUATION_IN_NUMBER =
      Pattern.compile("(?<=\\d)[^\\p{L}\\d]+(?=\\d)");

  /** HTML, which comes along with pasted text. */
  private static final Pattern MARKUP = Pattern.compile("</?[a-z]+>|&[a-z]+;");

  private static final Pattern GAP = Pattern.compile("\\s+");
  private static final Pattern LEADING_ZEROS = Pattern.compile("(?<!\\d)0+(?=\\d)");
  private static final Pattern WORD = Pattern.compile("\\d+|\\p{Lu}+(?!\\p{Ll})|\\p{L}\\p{Ll}*");
  private static final Pattern SERIES_LETTER =
      Pattern.compile("(?i)[a-z]|(?=.)(xl|l?x{0,3})(ix|iv|v?i{0,3})");

  static Resemblance between(String stray, String id) {
    if (unpadded(stray).equals(unpadded(id))) {
      return SAME;
    }
    String a = plain(stray);
    String b = plain(id);
    if (withoutZeros(a).equals(withoutZeros(b))) {
      return LOOKALIKE;
    }
    List<String> words = words(stray);
    List<String> otherWords = words(id);
    boolean series =
        words.size() == otherWords.size()
            && IntStream.range(0, words.size())
                .allMatch(i -> areOfOneSeries(words.get(i), otherWords.get(i)));
    if (!series && shape(a).equals(shape(b))) {
      return LOOKALIKE;
    }
    if (!isEditable(a.length() > b.length() ? a : b) || InputText.edits(a, b) > 1) {
      return beginnings(stray).anyMatch(b::equals) ? VARIANT : NONE;
    }
    if (!series) {
      return MISTYPED;
    }
    boolean oneForAnother =
        a.length() == b.length()
            && IntStream.range(0, a.length()).filter(i -> a.charAt(i) != b.charAt(i)).count() == 1;
    return oneForAnother || !a.replaceAll("\\d", "").equals(b.replaceAll("\\d", ""))
        ? NONE
        : VARIANT;
  }

  /**
   * Keys of which any two identifiers that resemble each other share one, so that no identifier is
   * compared with all the others. Two texts one edit apart become equal when at most one character
   * is deleted from each. Keys that lack a digit never meet each other, as whole series would share
   * them.
   *
   * @param stray whether the identifier is being filed, or else looked up
   */
  static IntStream keys(String id, boolean stray) {
    String text = plain(id);
    IntStream.Builder keys = IntStream.builder();
    keys.add(unpadded(id).hashCode())
        .add(withoutZeros(text).hashCode())
        .add(shape(text).hashCode());
    if (stray) {
      beginnings(id).forEach(start -> keys.add(start.hashCode()));
    }
    for (int i = -1; i < (text.length() <= LONGEST_EDITED ? text.length() : 0); i++) {
      int key = (i < 0 ? text : text.substring(0, i) + text.substring(i + 1)).hashCode();
      boolean digit = i >= 0 && Character.isDigit(text.charAt(i));
      keys.add(stray && digit ? ~key : key);
      if (!stray && !digit) {
        keys.add(~key);
      } else if (!stray && i > 0) {
        keys.add(
            (text.substring(0, i - 1) + text.charAt(i) + text.charAt(i - 1) + text.substring(i + 1))
                .hashCode());
      }
    }
    return keys.build().sorted().distinct();
  }

  /** The plain text before each gap between words. */
  private static Stream<String> beginnings(String id) {
    return GAP.matcher(id)
        .results()
        .takeWhile(gap -> gap.start() <= LONGEST_EDITED)
        .map(gap -> plain(id.substring(0, gap.start())))
        .filter(Resemblance::isEditable);
  }

  private static boolean isEditable(String text) {
    return text.length() >= SHORTEST_EDITED && text.length() <= LONGEST_EDITED;
  }

  static String unpadded(String id) {
    return PADDING
        .matcher(
            Normalizer.normalize(VisibleText.appearance(id), Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT))
        .replaceAll("");
  }

  /** In lower case, without accents, markup or punctuation. */
  private static String plain(String id) {
    String lower =
        MARKUP
            .matcher(Normalizer.normalize(id, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT))
            .replaceAll("");
    return PUNCTUATION.matcher(PUNCTUATION_IN_NUMBER.matcher(lower).replaceAll("-")).replaceAll("");
  }

  private static String withoutZeros(String plain) {
    return LEADING_ZEROS.matcher(plain).replaceAll("");
  }

  private static String shape(String plain) {
    return StringUtils.replaceChars(plain, "oil", "011");
  }

  private static List<String> words(String id) {
    return WORD.matcher(id).results().map(MatchResult::group).toList();
  }

  private static boolean areOfOneSeries(String a, String b) {
    return a.equalsIgnoreCase(b)
        || (StringUtils.isNumeric(a) && StringUtils.isNumeric(b))
        || (SERIES_LETTER.matcher(a).matches() && SERIES_LETTER.matcher(b).matches());
  }
}
