package org.tranchery.table.folder;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;

/**
 * Refuses folders whose files are not the table: Delta, Hudi, Iceberg and Hive's transactional
 * tables keep replaced and deleted rows on disk.
 */
final class ManagedTables {
  static final String ADVICE =
      "read it through its catalog, with the job key \"inputs\": {\"obligors\": {\"table\": \"risk.loans\"}} or the like, or export it as plain Parquet";

  private static final Pattern ICEBERG_METADATA = Pattern.compile(".*\\.metadata\\.json(\\.gz)?");

  /** base_N holds Hive's writes up to N, and delta_M_N those from M to N. */
  private static final Pattern HIVE_WRITES =
      Pattern.compile(
          "base_(?<base>\\d{1,18})(_v\\d+)?|(delete_)?delta_(?<first>\\d{1,18})_(?<last>\\d{1,18})(_v?\\d+)*");

  private final Storage storage;
  private final Set<File> checkedAncestors = new HashSet<>();

  ManagedTables(Storage storage) {
    this.storage = storage;
  }

  /** Refuses the root of such a table, given its entries. */
  void refuseRoot(DataFile folder, List<FileStatus> entries) {
    List<String> names = entries.stream().map(entry -> entry.getPath().getName()).toList();
    String format = formatOf(folder.path(), names::contains);
    if (format != null) {
      throw refusal(folder.name() + "/ is " + format);
    }
    if (hasSupersededWrites(entries)) {
      throw refusal(
          folder.name()
              + "/ is a transactional Hive table with overlapping base and delta folders");
    }
  }

  /** Refuses a local link to a part of such a table, which would bypass the check of its root. */
  void refuseLinkInto(DataFile entry) {
    File link = Storage.localFile(entry.path());
    if (link == null || !Files.isSymbolicLink(link.toPath())) {
      return;
    }
    try {
      for (File above = link.getCanonicalFile().getParentFile();
          above != null && checkedAncestors.add(above);
          above = above.getParentFile()) {
        File folder = above;
        String format =
            new File(folder, StreamingLog.FOLDER).exists()
                ? "the output of a Spark stream"
                : formatOf(new Path(folder.toURI()), name -> new File(folder, name).exists());
        if (format != null) {
          throw refusal(entry.name() + " is a link into " + folder + ", which is " + format);
        }
      }
    } catch (IOException e) {
      throw entry.unreadable(e);
    }
  }

  /** Whether the entry holds writes that only Hive's metastore knows to be committed. */
  static boolean isHiveDelta(FileStatus entry) {
    return entry.isDirectory() && entry.getPath().getName().matches("delta_\\d{7,}_\\d{7,}.*");
  }

  private @Nullable String formatOf(Path folder, Predicate<String> has) {
    if (has.test("_delta_log") || has.test(".hoodie")) {
      return "a Delta or Hudi table";
    }
    boolean iceberg =
        has.test("metadata")
            && storage.list(new Path(folder, "metadata")).stream()
                .anyMatch(file -> ICEBERG_METADATA.matcher(file.getPath().getName()).matches());
    return iceberg ? "an Iceberg table" : null;
  }

  /**
   * Whether some rows are deleted, or are in two folders. The statements of one write share its
   * numbers.
   */
  private static boolean hasSupersededWrites(List<FileStatus> entries) {
    NavigableMap<Long, Long> lastByFirst = new TreeMap<>();
    boolean hasPlainFiles = false;
    for (FileStatus entry : entries) {
      String name = entry.getPath().getName();
      Matcher writes = HIVE_WRITES.matcher(name);
      if (entry.isDirectory() && writes.matches()) {
        String base = writes.group("base");
        long last = Long.parseLong(base != null ? base : writes.group("last"));
        Long other =
            lastByFirst.put(base != null ? -1 : Long.parseLong(writes.group("first")), last);
        if (name.startsWith("delete_") || (other != null && (base != null || other != last))) {
          return true;
        }
      } else {
        hasPlainFiles |= entry.isFile() && TableListing.isData(entry);
      }
    }
    return (hasPlainFiles && lastByFirst.containsKey(-1L))
        || lastByFirst.entrySet().stream()
            .anyMatch(
                writes ->
                    lastByFirst
                            .subMap(
                                writes.getKey(),
                                true,
                                Math.max(writes.getKey(), writes.getValue()),
                                true)
                            .size()
                        > 1);
  }

  private static InputException refusal(String what) {
    return new InputException(
        what + ". Its files include rows that are not in the table; " + ADVICE);
  }
}
