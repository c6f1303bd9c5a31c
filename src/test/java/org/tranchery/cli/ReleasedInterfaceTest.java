package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.PrimitiveType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The released flags, job keys and columns still hold. It uses only the command line. */
class ReleasedInterfaceTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");
  private static final Path INPUT = RELEASED.resolve("input");
  private static final Path JOB = RELEASED.resolve("job.json");

  @TempDir Path scratch;

  @Test
  void everyFlagIsStillOffered() throws IOException {
    assertThat(Files.readAllLines(RELEASED.resolve("flags.txt")))
        .isNotEmpty()
        .allSatisfy(
            line -> {
              String[] words = line.split(" ", 2);
              assertThat(Invocation.of(words[0], "--help").out())
                  .containsPattern("(?m)^(  -\\w,| {5}) " + Pattern.quote(words[1]) + "[=\\s]");
            });
  }

  /** An unknown key or value exits with 2. */
  @Test
  void everyJobKeyAndValueIsStillAccepted() throws IOException {
    assertThat(Files.readAllLines(RELEASED.resolve("job-keys.txt")))
        .isNotEmpty()
        .allSatisfy(
            job -> {
              Invocation checked = validate(INPUT, Files.writeString(scratch.resolve("job"), job));
              assertThat(checked.exit()).as(checked.err()).isIn(0, 3);
            });
  }

  /** The job is checked before its tables are sought. */
  @Test
  void everyKeyOfInputsIsStillAccepted() {
    Invocation checked = validate(scratch.resolve("absent"), RELEASED.resolve("inputs-keys.json"));
    assertThat(checked.err()).contains("absent does not exist").doesNotContain("inputs-keys.json");
  }

  /** An unknown column is ignored, so a column is known if a spreadsheet's error in it is named. */
  @ParameterizedTest
  @CsvSource({"input, job.json", "deals, deals/job.json", "factors, factors/job.json"})
  void everyInputColumnIsStillRead(String book, String jobFile) throws IOException {
    Path job = RELEASED.resolve(jobFile);
    FileUtils.copyDirectory(RELEASED.resolve(book).toFile(), scratch.toFile());
    Invocation clean = validate(scratch, job);
    assertThat(clean.exit()).as(clean.out() + clean.err()).isZero();

    for (File table : scratch.toFile().listFiles(file -> file.getName().endsWith(".csv"))) {
      List<String> lines = Files.readAllLines(table.toPath());
      String[] header = lines.get(0).split(",", -1);
      for (int column = 0; column < header.length; column++) {
        List<String> spoilt = new ArrayList<>(lines);
        for (int row = 1; row < lines.size(); row++) {
          String[] cells = lines.get(row).split(",", -1);
          cells[column] = "#REF!";
          spoilt.set(row, String.join(",", cells));
        }
        Files.write(table.toPath(), spoilt);
        Invocation checked = validate(scratch, job);
        assertThat(checked.out() + checked.err())
            .as(table.getName())
            .contains(header[column] + " is '#REF!'");
      }
      Files.write(table.toPath(), lines);
    }
  }

  @Test
  void everyResultColumnIsStillWrittenWithItsType() throws IOException {
    Invocation run = Invocation.of("run", "--input", INPUT, "--job", JOB, "--output", scratch);
    assertThat(run.exit()).as(run.out() + run.err()).isZero();

    List<String> written = new ArrayList<>();
    for (File table : scratch.toFile().listFiles()) {
      Path part = new File(table, "as_of=2026-12-18").listFiles()[0].toPath();
      try (ParquetFileReader file = ParquetFileReader.open(new LocalInputFile(part))) {
        for (ColumnDescriptor column : file.getFileMetaData().getSchema().getColumns()) {
          PrimitiveType type = column.getPrimitiveType();
          written.add(
              "%s %s %s %s"
                  .formatted(
                      table.getName(),
                      String.join(".", column.getPath()),
                      type.getPrimitiveTypeName(),
                      type.getLogicalTypeAnnotation())
                  .replace(" null", ""));
        }
      }
    }
    assertThat(written).containsAll(Files.readAllLines(RELEASED.resolve("result-columns.txt")));
  }

  private static Invocation validate(Path input, Path job) {
    return Invocation.of("validate", "--input", input, "--job", job, "--as-of", "2026-12-18");
  }
}
