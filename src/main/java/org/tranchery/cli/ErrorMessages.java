package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.tranchery.check.InputException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever stopped a command into a short message and an exit code. */
public final class ErrorMessages {
  private static final String DEBUG = "TRANCHERY_DEBUG";

  /**
   * Where the jar was added to a live session, Spark passes on an executor's error as text alone.
   */
  private static final Pattern FROM_EXECUTOR =
      Pattern.compile(Pattern.quote(InputException.class.getName()) + ": (.*)");

  private ErrorMessages() {}

  static int badFlags(ParameterException error) {
    CommandLine command = error.getCommandLine();
    PrintWriter err = command.getErr();
    if (error instanceof UnmatchedArgumentException unmatched
        && command.getParent() == null
        && !unmatched.isUnknownOption()) {
      print(
          err,
          "there is no command '%s'; the commands are %s"
              .formatted(
                  unmatched.getUnmatched().get(0),
                  String.join(", ", command.getSubcommands().keySet())));
    } else {
      print(err, messageOf(error).replaceFirst("^Error: ", ""));
      UnmatchedArgumentException.printSuggestions(error, err);
    }
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return Exit.BAD_INPUT;
  }

  static int stopped(Throwable error, PrintWriter err) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(error);
    boolean debug = System.getenv(DEBUG) != null;
    if (debug) {
      error.printStackTrace(err);
    }
    if (OrderlyStop.isRequested()) {
      print(err, "stopped by a signal");
      return Exit.BROKEN;
    }
    Optional<String> mistake = mistakeBehind(error);
    if (mistake.isPresent()) {
      print(err, mistake.get());
      return Exit.BAD_INPUT;
    }
    print(err, fault(error));
    if (!debug && causes.stream().noneMatch(e -> e instanceof IOException || isLackOfMemory(e))) {
      err.println("Set " + DEBUG + "=1 to see where this happened.");
    }
    return Exit.BROKEN;
  }

  /** The message of the user's mistake that led to an error, if one did. */
  public static Optional<String> mistakeBehind(Throwable error) {
    return first(ExceptionUtils.getThrowableList(error), InputException.class)
        .map(ErrorMessages::messageOf)
        .or(
            () ->
                FROM_EXECUTOR.matcher(messageOf(error)).results().map(m -> m.group(1)).findFirst());
  }

  /** One line on an error that is not the user's mistake. */
  public static String fault(Throwable error) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(error);
    return causes.stream().anyMatch(ErrorMessages::isLackOfMemory)
        ? "out of memory; set TRANCHERY_HEAP (for example to 8g), or spark-submit's --driver-memory and --executor-memory"
        : describe(first(causes, IOException.class).orElse(causes.get(causes.size() - 1)));
  }

  /** Spark also refuses to start in less than 450 MB. */
  private static boolean isLackOfMemory(Throwable error) {
    return error instanceof OutOfMemoryError || messageOf(error).contains("INVALID_DRIVER_MEMORY");
  }

  private static String describe(Throwable error) {
    String message = messageOf(error).lines().findFirst().orElse("");
    if (error instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (error instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (error instanceof FileAlreadyExistsException) {
      return message + ": a file is in the way";
    }
    return error instanceof IOException
        ? message
        : error.getClass().getSimpleName() + ": " + message;
  }

  /** Later lines are indented, so that users' text cannot pass for a line of ours. */
  private static void print(PrintWriter err, String message) {
    err.println(
        message.lines().map(Printable::text).collect(Collectors.joining("\n  ", "error: ", "")));
  }

  private static String messageOf(Throwable error) {
    return Objects.requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
  }

  private static Optional<Throwable> first(List<Throwable> causes, Class<?> type) {
    return causes.stream().filter(type::isInstance).findFirst();
  }
}
