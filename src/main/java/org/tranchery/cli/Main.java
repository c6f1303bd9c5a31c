package org.tranchery.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.tranchery.job.Product;
import org.tranchery.spark.SparkSetup;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The entry point of the launcher and of spark-submit. */
@Command(
    name = "tranchery",
    description = "Calibrates and prices tranches of credit portfolios.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    sortSynopsis = false,
    usageHelpWidth = 100,
    subcommands = {
      RunCommand.class,
      ValidateCommand.class,
      ShowCommand.class,
      ReportCommand.class,
      GenerateCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    if (SparkSetup.isSubmitted()) {
      SparkSetup.quietDefaultLog();
    }
    int code =
        execute(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args);
    if (code != Exit.OK) { // YARN takes any call of exit for a failure.
      System.exit(code);
    }
  }

  /** Runs a command and returns its exit code. */
  static int execute(PrintWriter out, PrintWriter err, String... args) {
    try {
      CommandLine commands = new CommandLine(new Main());
      commands.getCommandSpec().usageMessage().footer(firstSteps());
      return withConventions(commands)
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((error, given) -> ErrorMessages.badFlags(error))
          .setExecutionExceptionHandler(
              (error, command, parsed) -> ErrorMessages.stopped(error, err))
          .execute(args.length > 0 ? args : new String[] {"--help"});
    } catch (VirtualMachineError | LinkageError error) {
      return ErrorMessages.stopped(error, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** The command as the user typed it, for hints that they may paste. */
  static String launcher() {
    return Printable.shellWord(System.getProperty("tranchery.launcher", "jobs/tranchery"));
  }

  /** They need no sample, since the Python package brings none. Picocli takes them as a format. */
  private static String firstSteps() {
    String command = "%n  " + launcher().replace("%", "%%");
    return "%nTo begin, on a synthetic book:"
        + command
        + " generate --output book --portfolios 3"
        + command
        + " run --input book --output out";
  }

  static CommandLine withConventions(CommandLine commands) {
    return commands.setExpandAtFiles(false).registerConverter(LocalDate.class, Main::date);
  }

  private static LocalDate date(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw new TypeConversionException("'" + text + "' is not a date of the form YYYY-MM-DD");
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Tranchery " + Product.version() + " (result format " + Product.FORMAT_VERSION + ")"
      };
    }
  }
}
