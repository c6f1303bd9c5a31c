package org.tranchery.text;

import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * Text as its writer sees it. What is pasted from a terminal, a web page or a document carries
 * characters that show as nothing, and that would make two identifiers of one.
 */
public final class VisibleText {
  private static final char ESCAPE = 0x1B;
  private static final char CONTROL_SEQUENCE = 0x9B;

  /** ECMA-48: a control sequence, as for a colour; a command, as for a link; a character set. */
  private static final Pattern TERMINAL_CODE =
      Pattern.compile(
          "(?:\\e\\[|\\x9B)[0-?]*+[ -/]*+[@-~]|\\e][^\\a\\e]*+(?:\\a|\\e\\\\)|\\e[()][0-~]");

  private static final Set<UnicodeScript> UNSHAPED =
      EnumSet.of(UnicodeScript.LATIN, UnicodeScript.GREEK, UnicodeScript.CYRILLIC);

  private VisibleText() {}

  /** Without terminal codes, and without the spaces and invisible characters at either end. */
  public static String trim(String written) {
    String text = withoutTerminalCodes(written);
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.codePointAt(start))) {
      start = text.offsetByCodePoints(start, 1);
    }
    boolean shaped = start < end && isShaping(text.codePointBefore(end)) && needsMarks(text);
    while (start < end
        && isBlank(text.codePointBefore(end))
        && !(shaped && isShaping(text.codePointBefore(end)))) {
      end = text.offsetByCodePoints(end, -1);
    }
    return text.substring(start, end);
  }

  /**
   * Trimmed, with its accents in one form, and with only the invisible characters that mean
   * something: those that separate its parts, and the marks that its script needs.
   */
  public static String identifier(String written) {
    String text = trim(written);
    if (isPrintableAscii(text)) {
      return text;
    }
    boolean marked = needsMarks(text);
    return Normalizer.normalize(
        without(text, c -> isInvisible(c) && !(marked && (isShaping(c) || isDirection(c)))),
        Normalizer.Form.NFC);
  }

  /** The same for identifiers that look alike: each gap is one space, and there are no marks. */
  public static String appearance(String identifier) {
    if (isPrintableAscii(identifier) && !identifier.contains("  ")) {
      return identifier;
    }
    StringBuilder seen = new StringBuilder();
    for (int c : without(identifier, VisibleText::isInvisible).codePoints().toArray()) {
      if (!isGap(c)) {
        seen.appendCodePoint(c);
      } else if (!seen.isEmpty() && seen.charAt(seen.length() - 1) != ' ') {
        seen.append(' ');
      }
    }
    return seen.toString();
  }

  private static String withoutTerminalCodes(String text) {
    return text.indexOf(ESCAPE) < 0 && text.indexOf(CONTROL_SEQUENCE) < 0
        ? text
        : TERMINAL_CODE.matcher(text).replaceAll("");
  }

  private static boolean isPrintableAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  private static boolean isBlank(int c) {
    return c <= ' ' || (c > '~' && (isGap(c) || isInvisible(c)));
  }

  /** A space, a line break, or what separates the parts of a key in Hive (1) or ASCII (28-31). */
  private static boolean isGap(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x01 || c == 0x85;
  }

  /** Controls, Unicode's default-ignorable code points, and the empty Braille cell. */
  private static boolean isInvisible(int c) {
    return switch (c) {
      case 0x34F, 0x115F, 0x1160, 0x17B4, 0x17B5, 0x2800, 0x3164, 0xFFA0 -> true;
      default ->
          Character.getType(c) == Character.FORMAT
              || isShaping(c)
              || (Character.isISOControl(c) && !isGap(c));
    };
  }

  /** Joiners, variation selectors and tags, which choose the form of the character before. */
  private static boolean isShaping(int c) {
    return c == 0x200C
        || c == 0x200D
        || (c >= 0x180B && c <= 0x180F)
        || (c >= 0xFE00 && c <= 0xFE0F)
        || (c >= 0xE0020 && c <= 0xE01EF);
  }

  private static boolean isDirection(int c) {
    return c == 0x61C
        || c == 0x200E
        || c == 0x200F
        || (c >= 0x202A && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Persian, Hebrew and emoji, for example, are written with joiners and marks of direction. */
  private static boolean needsMarks(String text) {
    return text.codePoints()
        .filter(c -> c > 0xFF && !isInvisible(c))
        .anyMatch(
            c ->
                Character.getType(c) == Character.OTHER_SYMBOL
                    || (Character.isLetter(c) && !UNSHAPED.contains(UnicodeScript.of(c))));
  }

  private static String without(String text, IntPredicate dropped) {
    StringBuilder kept = new StringBuilder(text.length());
    text.codePoints().filter(dropped.negate()).forEach(kept::appendCodePoint);
    return kept.toString();
  }
}
