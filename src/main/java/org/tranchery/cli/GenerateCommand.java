package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.sample.SyntheticBook;
import org.tranchery.sample.SyntheticDatedBook;
import org.tranchery.spark.SparkSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "generate", description = "Writes a synthetic book, with quotes, as Parquet.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class GenerateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables; any Hadoop path. Replaces only a synthetic book.")
  private String output;

  @Option(
      names = "--portfolios",
      required = true,
      paramLabel = "N",
      description = "The number of pools; no two are alike.")
  private int portfolios;

  @Option(
      names = "--obligors",
      paramLabel = "N",
      description =
          "Lists N loans for each pool. Default: homogeneous pools, or 125 names with --dated.")
  private @Nullable Integer obligors;

  @Option(
      names = "--dated",
      description = "Writes index and bespoke deals with maturities, CDS curves and positions.")
  private boolean dated;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same book. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "The date of the quotes. Default: ${DEFAULT-VALUE}.")
  private LocalDate asOf = LocalDate.of(2026, 12, 18);

  @Override
  public Integer call() throws IOException {
    if (portfolios < 1) {
      throw new InputException("--portfolios " + portfolios + " must be at least 1");
    }
    if (obligors != null && (obligors < 1 || obligors > Limits.OBLIGOR_ROWS)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "--obligors %d must be from 1 to the limit of %,d",
              obligors,
              Limits.OBLIGOR_ROWS));
    }
    if (dated) {
      new SyntheticDatedBook(
              portfolios,
              obligors == null ? SyntheticDatedBook.USUAL_OBLIGORS : obligors,
              seed,
              asOf)
          .write(SparkSetup.hadoopConfiguration(), output);
    } else {
      new SyntheticBook(portfolios, obligors == null ? 0 : obligors, seed, asOf)
          .write(SparkSetup.hadoopConfiguration(), output);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "Wrote %,d synthetic portfolio%s%s, with quotes for %s, to %s.%n",
        portfolios,
        portfolios == 1 ? "" : "s",
        dated
            ? " on CDS curves"
            : obligors == null
                ? ""
                : String.format(Locale.ROOT, " of %,d listed obligors", obligors),
        asOf,
        Printable.text(output));
    return Exit.OK;
  }
}
