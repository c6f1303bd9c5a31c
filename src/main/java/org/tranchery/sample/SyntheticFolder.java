package org.tranchery.sample;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.tranchery.book.row.InputColumn;
import org.tranchery.book.row.InputTable;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;
import org.tranchery.table.TypedPath;
import org.tranchery.table.folder.TableListing;
import org.tranchery.table.parquet.ParquetSurvey;

/**
 * The folder of a synthetic book. Tables are written under hidden names and portfolios appears
 * last, so a book that was cut short cannot be read as a whole one.
 */
final class SyntheticFolder implements Closeable {
  /** The key in a Parquet footer by which a synthetic table is known. */
  private static final String MARK = "tranchery.synthetic";

  private final Storage storage;
  private final Path folder;
  private final FileSystem files;
  private final String description;
  private final String draft = "." + UUID.randomUUID() + ".";
  private final List<Path> replaced = new ArrayList<>();
  private final Map<InputTable, SyntheticTable> writers = new EnumMap<>(InputTable.class);

  SyntheticFolder(Configuration hadoop, String typed, String description) throws IOException {
    this.description = description;
    Configuration plain = new Configuration(hadoop); // Leaves no .crc files on a local disk.
    plain.set("fs.file.impl", RawLocalFileSystem.class.getName());
    plain.setBoolean("fs.file.impl.disable.cache", true);
    storage = new Storage(plain);
    try {
      folder = TypedPath.of(typed);
      files = storage.files(folder);
    } catch (IOException | RuntimeException e) {
      throw new InputException("cannot open the output folder " + typed + ": " + e.getMessage(), e);
    }
    if (files.exists(folder)) {
      findReplaced(typed);
    }
  }

  SyntheticTable create(InputTable table, List<InputColumn> columns) throws IOException {
    SyntheticTable writer =
        new SyntheticTable(
            storage.hadoop(), path(draft, table), columns, Map.of(MARK, description));
    writers.put(table, writer);
    return writer;
  }

  void publish() throws IOException {
    for (SyntheticTable writer : writers.values()) {
      writer.close();
    }
    for (Path old : replaced) {
      files.delete(old, false);
    }
    for (InputTable table :
        writers.keySet().stream()
            .sorted(Comparator.comparing(InputTable.PORTFOLIOS::equals))
            .toList()) {
      if (!files.rename(path(draft, table), path("", table))) {
        throw new IOException("cannot create " + path("", table));
      }
      writers.remove(table);
    }
  }

  /** Removes whatever was not published. */
  @Override
  public void close() throws IOException {
    for (InputTable table : writers.keySet()) {
      files.delete(path(draft, table), false);
    }
  }

  private void findReplaced(String typed) throws IOException {
    if (!files.getFileStatus(folder).isDirectory()) {
      throw new InputException("--output " + typed + " is a file; give a folder");
    }
    List<FileStatus> entries = storage.list(folder);
    for (InputTable table : InputTable.values()) {
      for (FileStatus form : TableListing.formsOf(table, entries)) {
        if (!isSynthetic(form)) {
          throw new InputException(
              "%s already holds %s, which generate did not write; choose another folder"
                  .formatted(typed, TableListing.nameOf(form)));
        }
        replaced.add(form.getPath());
      }
    }
  }

  private boolean isSynthetic(FileStatus entry) {
    DataFile file = DataFile.of(entry, entry.getPath().getName(), "row");
    try (ParquetFileReader reader = ParquetSurvey.open(file, storage)) {
      Map<String, String> metadata = reader.getFileMetaData().getKeyValueMetaData();
      // Arrow's writers keep the mark of a table that a user has read, edited and saved.
      return metadata.containsKey(MARK)
          && reader.getFileMetaData().getCreatedBy().startsWith("parquet-mr");
    } catch (IOException | RuntimeException e) {
      return false; // A folder, CSV, or anything else that generate does not write.
    }
  }

  private Path path(String prefix, InputTable table) {
    return new Path(folder, prefix + table.label() + ".parquet");
  }
}
