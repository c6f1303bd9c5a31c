package org.tranchery.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;
import static org.tranchery.store.TestRuns.folder;
import static org.tranchery.store.TestRuns.parts;
import static org.tranchery.store.TestRuns.wholeRun;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tranchery.store.FaultyFiles.Fault;

/** Fails file-system steps in turn, in a run that replaces one date and adds another. */
class PublishingFaultsTest {
  private static final LocalDate REPLACED = LocalDate.parse("2026-12-17");
  private static final LocalDate ADDED = LocalDate.parse("2026-12-18");
  private static final String NOTES = "calibrations/as_of=2026-12-17/notes.txt";

  @TempDir Path scratch;
  private Path before;
  private Path output;
  private String oldRun;

  private record Attempt(boolean struck, boolean published) {}

  /** A prime, so that each of a move's two or three steps has its turn. */
  int stride() {
    return 17;
  }

  @BeforeEach
  void publishEarlierResults() throws IOException {
    before = scratch.resolve("before");
    output = scratch.resolve("output");
    oldRun = TestRuns.publish(folder(before), REPLACED);
    Files.writeString(before.resolve(NOTES), "mine");
  }

  @ParameterizedTest
  @EnumSource(names = {"ERROR", "LOST_REPLY"})
  void aRunThatReportsAnErrorHasChangedNothing(Fault fault) throws IOException {
    int step = 0;
    for (Attempt attempt = attempt(fault, 0); attempt.struck(); attempt = attempt(fault, step)) {
      if (attempt.published()) {
        assertThat(wholeRun(output, REPLACED))
            .isNotEqualTo(oldRun)
            .isEqualTo(wholeRun(output, ADDED));
      } else {
        assertThat(wholeRun(output, REPLACED)).as("step %d", step).isEqualTo(oldRun);
        assertThat(parts(output, ADDED)).isEmpty();
      }
      assertThat(output.resolve(NOTES)).hasContent("mine");
      step += stride();
    }
    assertThat(step).isGreaterThan(100);
  }

  @Test
  void theNextCommandCompletesOrUndoesAKilledRun() throws IOException {
    Set<String> outcomes = new HashSet<>();
    for (int step = 0; attempt(Fault.DEATH, step).struck(); step += stride()) {
      List<LocalDate> dates = ResultStore.open(folder(output)).dates();
      boolean replaced = !wholeRun(output, REPLACED).equals(oldRun);
      if (dates.contains(ADDED)) {
        assertThat(wholeRun(output, ADDED)).isEqualTo(wholeRun(output, REPLACED));
      } else {
        assertThat(parts(output, ADDED)).isEmpty();
      }
      outcomes.add(replaced + " " + dates.size());

      try (Publication next = new Publication(folder(output), RunProcess.CURRENT)) {
        next.removeStaleStaging();
      }
      assertThat(TestRuns.stagingFolders(output)).as("step %d", step).isEmpty();
      assertThat(output.resolve(NOTES)).hasContent("mine");
    }
    // Both dates are new only in the last few steps, which a longer stride may pass over.
    assertThat(outcomes)
        .isSubsetOf("false 1", "true 1", "true 2")
        .hasSizeGreaterThan(stride() == 1 ? 2 : 1);
  }

  @Test
  void recoveryMayItselfBeKilled() throws IOException {
    int step = 0;
    do {
      attempt(Fault.DEATH, step);
      step += stride();
    } while (parts(output, REPLACED).size() < 5
        || parts(output, REPLACED).toString().contains(oldRun));
    Path halfMoved = scratch.resolve("half-moved");
    FileUtils.copyDirectory(output.toFile(), halfMoved.toFile());

    FaultyFiles files;
    step = 0;
    do {
      reset(halfMoved);
      files = new FaultyFiles(Fault.DEATH, step, this::assertSound);
      step += stride();
      try (Lease lease = new Lease(new StagingFolder(on(files), RunId.next(), TestRuns.DEAD))) {
        lease.lock();
        Recovery.settleOthers(lease);
      } catch (IOException killed) {
        assertThat(files.hasStruck()).isTrue();
      }
      ResultStore.open(folder(output));
      assertThat(wholeRun(output, REPLACED)).isEqualTo(oldRun);
    } while (files.hasStruck());
    assertThat(step).isGreaterThan(20);
  }

  private Attempt attempt(Fault fault, int goodSteps) throws IOException {
    reset(before);
    FaultyFiles files = new FaultyFiles(fault, goodSteps, this::assertSound);
    IOException failure =
        catchIOException(
            () -> {
              try (Publication run = new Publication(on(files), TestRuns.DEAD)) {
                TestRuns.stage(run, REPLACED, ADDED);
                run.publish();
              }
            });
    assertSound();
    return new Attempt(files.hasStruck(), failure == null);
  }

  private void reset(Path state) throws IOException {
    FileUtils.deleteDirectory(output.toFile());
    FileUtils.copyDirectory(state.toFile(), output.toFile());
  }

  private OutputFolder on(FaultyFiles files) throws IOException {
    return new OutputFolder(files, folder(output).root());
  }

  private void assertSound() {
    TestRuns.assertSound(output, REPLACED);
    TestRuns.assertSound(output, ADDED);
  }
}
