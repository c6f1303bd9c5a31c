package org.tranchery.book.row;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InputDocsTest {
  private static final Pattern NAME = Pattern.compile("`(\\w+)`");

  @ParameterizedTest
  @EnumSource
  void eachTableListsExactlyItsColumns(InputTable table) throws IOException {
    assertThat(namesUnder(table.label()))
        .filteredOn(name -> !name.equals("loading_2"))
        .containsExactlyInAnyOrderElementsOf(
            table.columns().stream().map(InputColumn::label).toList());
  }

  @Test
  void everyCodeIsExplained() throws IOException {
    assertThat(namesUnder("Errors"))
        .containsAll(List.of(Problem.Code.values()).stream().map(Problem.Code::label).toList());
  }

  /** The names in the first column of a section's table, on either page. */
  private static List<String> namesUnder(String heading) throws IOException {
    String pages =
        Files.readString(Path.of("docs/input.md"))
            + Files.readString(Path.of("docs/deal-input.md"));
    return Stream.of(pages.split("# " + heading + "\n", -1))
        .skip(1)
        .flatMap(InputDocsTest::namesIn)
        .toList();
  }

  private static Stream<String> namesIn(String section) {
    return section
        .lines()
        .takeWhile(line -> !line.startsWith("##"))
        .filter(line -> line.startsWith("| "))
        .flatMap(line -> NAME.matcher(line.substring(0, line.indexOf('|', 1))).results())
        .map(name -> name.group(1));
  }
}
