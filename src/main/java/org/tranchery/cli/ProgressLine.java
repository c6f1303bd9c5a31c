package org.tranchery.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.LongSupplier;
import org.tranchery.spark.run.Progress;

/** One line that rewrites itself on a terminal. In a log it is a line a minute, so often none. */
final class ProgressLine implements Progress, AutoCloseable {
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("tranchery-progress", true);
  private String name = "";
  private LongSupplier done = () -> 0;
  private long total;
  private boolean closed;

  ProgressLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
    long period = terminal ? 250 : 60_000;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        period,
        period);
  }

  /** The launcher says whether standard error is a terminal, which Java cannot find out. */
  static ProgressLine on(PrintWriter err) {
    return new ProgressLine(err, Boolean.getBoolean("tranchery.terminal"));
  }

  @Override
  public synchronized void step(String name, LongSupplier done, long total) {
    this.name = name;
    this.done = done;
    this.total = total;
    if (terminal) {
      draw();
    }
  }

  synchronized void warn(String warning) {
    err.println((terminal ? CLEAR_LINE : "") + "warning: " + Printable.text(warning));
  }

  private synchronized void draw() {
    if (closed) {
      return;
    }
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    String line = String.format(Locale.ROOT, "[%d:%02d] %s", seconds / 60, seconds % 60, name);
    if (total > 0) {
      long count = Math.min(done.getAsLong(), total);
      line +=
          String.format(
              Locale.ROOT, ": %,d of %,d tasks (%d%%)", count, total, 100 * count / total);
    }
    err.print(terminal ? CLEAR_LINE + line : line + System.lineSeparator());
    err.flush();
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (terminal) {
      err.print(CLEAR_LINE);
      err.flush();
    }
  }
}
