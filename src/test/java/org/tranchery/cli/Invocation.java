package org.tranchery.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a command did when run in this process. */
public record Invocation(int exit, String out, String err) {
  public static Invocation of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int exit = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Invocation(exit, out.toString(), err.toString());
  }
}
