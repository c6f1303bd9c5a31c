package org.tranchery.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tranchery.job.Job;
import org.tranchery.spark.LazySpark;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.run.RunResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Calibrates and prices a book, and publishes the result tables.",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Published, with no more failed portfolios than --max-failed allows.",
      "1:The run broke; earlier results are untouched.",
      "2:Bad flags, job file or table; nothing was written.",
      "3:Published all that worked; the rest is in the failures table."
    })
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RunOptions options;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master. Default: spark-submit's, or all local cores.")
  private @Nullable String master;

  @Override
  public Integer call() throws IOException {
    if (options.output == null && options.outputCatalog == null) {
      throw new ParameterException(
          spec.commandLine(), "Missing required option: '--output=DIR' or '--output-catalog=NAME'");
    }
    VectorModule.load();
    PrintWriter err = spec.commandLine().getErr();
    RunResult result;
    try (OrderlyStop stop = new OrderlyStop();
        LazySpark spark = new LazySpark(master, "tranchery");
        Scratch scratch = options.newScratch(spark)) {
      Job job = options.loadJob(spark, null);
      try (ProgressLine progress = ProgressLine.on(err)) {
        result = options.run(spark, job, Map.of(), scratch, progress, progress::warn);
      }
      new RunSummary(spec.commandLine().getOut(), job, options.output, options.outputCatalog)
          .print(result);
    }
    ClassArchive.saveIfAsked(err);
    return result.days().stream().anyMatch(RunResult.Day::tooManyFailed) ? Exit.FAILURES : Exit.OK;
  }
}
