package org.tranchery.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While open, gives the work a few seconds after Ctrl-C or SIGTERM. Spark's own hook cancels its
 * jobs, so the run then removes its staging, or finishes a move that it had begun.
 */
final class OrderlyStop implements AutoCloseable {
  private static final long GRACE_SECONDS = 10;
  private static volatile boolean requested;

  private final CountDownLatch done = new CountDownLatch(1);

  OrderlyStop() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::await, "tranchery-stop"));
  }

  static boolean isRequested() {
    return requested;
  }

  private void await() {
    requested = true;
    try {
      done.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    done.countDown();
  }
}
