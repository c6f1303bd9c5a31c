package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.tranchery.check.InputException;
import org.tranchery.report.HtmlReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "report",
    description = "Writes a date's books, exceptions, fits, prices and risk as one HTML file.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ResultOptions results;

  @Option(
      names = "--html",
      required = true,
      paramLabel = "FILE",
      description = "The local file to write. One that exists is replaced.")
  private String html;

  @Override
  public Integer call() throws IOException {
    Path file = destination();
    HtmlReport report = HtmlReport.of(results.openStore(), results.asOf, results.portfolios);
    Path folder = file.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Files.write(file, report.html());
    PrintWriter out = spec.commandLine().getOut();
    out.println("Wrote the report for " + report.asOf() + " to " + Printable.text(html));
    out.println(report.coverage());
    return Exit.OK;
  }

  private Path destination() {
    if (html.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*")) {
      throw new InputException("--html " + html + " is an address; give the path of a local file");
    }
    try {
      Path file = Path.of(html);
      if (Files.isDirectory(file) || html.endsWith("/")) {
        throw new InputException(
            "--html '%s' is a folder; give a file, such as %s"
                .formatted(html, file.resolve("report.html")));
      }
      return file;
    } catch (InvalidPathException e) {
      throw new InputException("--html " + html + " is not a valid path: " + e.getReason(), e);
    }
  }
}
