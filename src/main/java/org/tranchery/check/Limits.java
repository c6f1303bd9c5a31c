package org.tranchery.check;

/** The sizes past which input is refused. */
public final class Limits {
  public static final int OBLIGOR_ROWS = 2_000_000;
  public static final int FACTORS = 64;
  public static final int SECTORS = 500;

  /** An amortising pool's distinct obligors times its periods, where a method holds them all. */
  public static final int OUTCOMES = 1_000_000;

  public static final int TRANCHES = 1_000;
  public static final long OBLIGOR_COUNT = 1_000_000_000L;
  public static final int GRID_POINTS = 1_000;
  public static final int SCENARIOS = 1_000;
  public static final int HORIZON_YEARS = 100;
  public static final int PAYMENTS_PER_YEAR = 366;
  public static final int JOB_FILE_BYTES = 1 << 20;
  public static final int WORKBOOK_BYTES = 256 << 20;
  public static final int HERMITE_ORDER = 20;
  public static final int PATHS = 1_000_000_000;

  public static final int RECOVERY_LEVELS = 20;

  private Limits() {}
}
