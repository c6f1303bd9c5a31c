package org.tranchery.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

/**
 * Saves the classes that a run loaded, for the launcher's class-data sharing. Doing it here rather
 * than at the JVM's exit means that only a whole archive of a whole run ever gets the name.
 */
final class ClassArchive {
  private ClassArchive() {}

  static void saveIfAsked(PrintWriter err) {
    String archive = System.getProperty("tranchery.classArchive");
    if (archive == null) {
      return;
    }
    Path partial = Path.of(archive + "." + ProcessHandle.current().pid() + ".jsa");
    String quote = archive.contains("\"") ? "'" : "\"";
    PrintStream out = System.out;
    System.setOut(new PrintStream(OutputStream.nullOutputStream())); // The JVM announces the dump.
    try (ProgressLine progress = ProgressLine.on(err)) {
      progress.step("Saving loaded classes, so that later runs start faster");
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "vmCds",
              new Object[] {new String[] {"dynamic_dump", quote + partial + quote}},
              new String[] {String[].class.getName()});
      Files.move(partial, Path.of(archive), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException | JMException | JMRuntimeException e) {
      partial.toFile().delete(); // Later runs merely start as slowly as this one.
    } finally {
      System.setOut(out);
    }
  }
}
