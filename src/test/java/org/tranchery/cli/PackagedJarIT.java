package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.job.result.ResultTable;
import org.tranchery.store.StoredResults;

/** target/tranchery.jar in processes of its own. */
class PackagedJarIT {
  private static final Path ROOT = Path.of("").toAbsolutePath();
  private static final Path JAR = ROOT.resolve("target/tranchery.jar");
  private static final Path CASE = ROOT.resolve("src/test/resources/cases/mbs-calibration");

  @TempDir Path elsewhere;

  @Test
  void holdsNoClassThatCouldClashWithAClusters() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("org/tranchery/cli/Main.class")
          .allMatch(name -> name.startsWith("org/tranchery/") || name.startsWith("org/jspecify/"));
    }
  }

  @Test
  void helpAndVersionNeedNoSpark() throws Exception {
    assertThat(java("-jar", JAR, "--version")).startsWith("Tranchery ");
    assertThat(java("-jar", JAR, "run", "--help")).contains("--max-failed");
  }

  @Test
  void theJavaExampleNeedsOnlyTheJar() throws Exception {
    Path example = ROOT.resolve("src/test/java/org/tranchery/example/MortgagePool.java");
    assertThat(java("-cp", JAR, example)).contains("nu 9.6559");
  }

  @Test
  void theRelocatedStrataFindsItsHolidays() throws Exception {
    Path program =
        Files.writeString(
            elsewhere.resolve("Holiday.java"),
            """
        class Holiday {
          public static void main(String[] args) {
            System.out.print(org.tranchery.market.BusinessCalendar.named("GBLO").following(java.time.LocalDate.of(2026, 12, 25)));
          }
        }
        """);
    assertThat(java("-cp", JAR, program)).endsWith("2026-12-29");
  }

  @Test
  void reproducesThePublishedFitUnderSparkSubmitInOneGigabyte() throws Exception {
    String spark = Files.readString(ROOT.resolve("target/spark.classpath"));
    java(
        "-Xmx1g",
        "@" + ROOT.resolve("conf/jvm.options"),
        "-cp",
        spark,
        "org.apache.spark.deploy.SparkSubmit",
        "--properties-file=" + ROOT.resolve("conf/local.conf"),
        JAR,
        "run",
        "--input=" + CASE.resolve("input"),
        "--job=" + CASE.resolve("job.json"),
        "--output=the results");

    // André, Di Nello and Mini (2017): double-t, fitted to base correlations.
    assertThat(StoredResults.read(elsewhere + "/the results", null).get(ResultTable.CALIBRATIONS))
        .filteredOn(fit -> fit.get("model").equals("dt_base"))
        .singleElement()
        .satisfies(fit -> assertThat((double) fit.get("nu")).isCloseTo(9.6559, within(1e-3)));
  }

  private String java(Object... words) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    List.of(words).forEach(word -> command.add(word.toString()));
    File log = elsewhere.resolve("log").toFile();
    ProcessBuilder builder = new ProcessBuilder(command).directory(elsewhere.toFile());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    Process process = builder.redirectErrorStream(true).redirectOutput(log).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String printed = Files.readString(log.toPath());
    assertThat(process.exitValue()).as(printed).isZero();
    return printed;
  }
}
