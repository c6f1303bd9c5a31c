package org.tranchery.cli;

/** The exit codes. */
final class Exit {
  /** Done, with no more failed portfolios than allowed. */
  static final int OK = 0;

  /** The command broke; earlier results are untouched. */
  static final int BROKEN = 1;

  /** Bad flags, job file or table; nothing was written. */
  static final int BAD_INPUT = 2;

  /** Some portfolios failed; the others are published. */
  static final int FAILURES = 3;

  private Exit() {}
}
