package org.tranchery.cli;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes users' text safe to print, so that it cannot move the cursor or forge a line. */
final class Printable {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./:=@%+,-]+");

  private Printable() {}

  /** The text with control and direction-changing characters written as escapes. */
  static String text(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            safe.append("\\u").append(HexFormat.of().toHexDigits(c));
        default -> safe.append(c);
      }
    }
    return safe.toString();
  }

  /** The text as one word of a shell command that the user may paste. */
  static String shellWord(String text) {
    return PLAIN_WORD.matcher(text).matches() ? text : "'" + text(text).replace("'", "'\\''") + "'";
  }
}
