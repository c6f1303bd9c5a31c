package org.tranchery.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Saves the classes that a run loaded, for the launcher's class-data sharing. Another JVM writes
 * the archive from their list: a busy JVM that dumps its own can crash, and take the run's exit
 * code with it.
 */
final class ClassArchive {
  /** The options that an archive must share with the JVMs that read it. */
  private static final String HEAP_LAYOUT = "-Xmx.*|-XX:MaxRAMPercentage.*|-XX:[+-]UseCompressed.*";

  private static final int MOST_SECONDS = 120;

  private ClassArchive() {}

  /** Loads the classes of a list, so that this JVM archives them as it exits. */
  public static void main(String[] list) throws IOException {
    for (String line : Files.readAllLines(Path.of(list[0]))) {
      try {
        String name = line.replaceFirst(" .*", "").replace('/', '.');
        Class.forName(name, false, ClassLoader.getSystemClassLoader());
      } catch (ClassNotFoundException | LinkageError e) {
        // A comment, or a class that the run generated.
      }
    }
  }

  /** If this fails, later runs merely start as slowly as this one. */
  static void saveIfAsked(PrintWriter err) {
    String archive = System.getProperty("tranchery.classArchive");
    File classes = new File(System.getProperty("tranchery.classList", ""));
    if (archive == null || !classes.isFile()) {
      return;
    }
    File partial = new File(classes + ".jsa");
    try (ProgressLine progress = ProgressLine.on(err)) {
      progress.step("Saving loaded classes, so that later runs start faster");
      if (dump(classes, partial)) {
        Files.move(partial.toPath(), Path.of(archive), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      return;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      partial.delete();
      classes.delete();
    }
  }

  private static boolean dump(File classes, File archive) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.matches(HEAP_LAYOUT))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+SuppressFatalErrorMessage",
            "-XX:ArchiveClassesAtExit=" + archive,
            "-cp",
            System.getProperty("java.class.path"),
            ClassArchive.class.getName(),
            classes.toString()));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.DISCARD)
            .start();
    try {
      return process.waitFor(MOST_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
    } finally {
      process.destroyForcibly();
    }
  }
}
