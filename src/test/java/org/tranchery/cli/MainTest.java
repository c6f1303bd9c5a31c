package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @Test
  void noCommandGivesTheHelpWithAnExample() {
    assertThat(Invocation.of().out())
        .contains("Commands:", "generate --output book", "run --input book");
    assertThat(Invocation.of("show", "--help").out()).doesNotContain("data-samples");
  }

  @Test
  void anUnknownCommandIsNamedBesideTheRealOnes() {
    Invocation typo = Invocation.of("rn", "--input", "x");
    assertThat(typo.exit()).isEqualTo(Exit.BAD_INPUT);
    assertThat(typo.err()).contains("no command 'rn'; the commands are run, validate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "validate", "show", "report", "generate"})
  void theDocsListTheFlagsOfEachCommand(String command) throws IOException {
    String section =
        Files.readString(Path.of("docs/cli.md")).split("\n## " + command + "\n", -1)[1];
    Set<String> documented = flags(section.split("\n## ", -1)[0], "(?<=`)--[a-z-]+");
    Set<String> offered = flags(Invocation.of(command, "--help").out(), "(?m)(?<=^ {6})--[a-z-]+");
    assertThat(documented).isNotEmpty().isEqualTo(offered);
  }

  private static Set<String> flags(String text, String pattern) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toSet());
  }
}
