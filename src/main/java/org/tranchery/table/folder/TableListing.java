package org.tranchery.table.folder;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.Storage;
import org.tranchery.table.TableFiles;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.VisibleText;

/** The files of one table. An {@code as_of} folder is not even listed until its date is wanted. */
public final class TableListing implements TableFiles {
  private static final Pattern NOTES =
      Pattern.compile(
          "(?i)readme.*|.*\\.(md|crc)|.*\\$folder\\$|thumbs\\.db|desktop\\.ini|manifest");
  private static final String HIVE_NULL = "__HIVE_DEFAULT_PARTITION__";

  private final Storage storage;
  private final FolderDates dates;
  private final ManagedTables managed;
  private final StreamingLog streams;
  private boolean hasHiveDeltas;
  private final List<DataFile> outsideDateFolders = new ArrayList<>();
  private final NavigableMap<LocalDate, List<Map.Entry<DataFile, FileStatus>>> dateFolders =
      new TreeMap<>();

  /** The table that is this file, or the files below this folder. */
  public TableListing(FileStatus root, Storage storage, ReadOptions options) {
    this.storage = storage;
    dates = new FolderDates(storage, options);
    managed = new ManagedTables(storage);
    streams = new StreamingLog(storage);
    String name = root.getPath().getName();
    DataFile top = DataFile.of(root, name, FileFormat.of(name).rowWord);
    add(top, root, outsideDateFolders);
    if (outsideDateFolders.isEmpty() && dateFolders.isEmpty()) {
      throw new InputException("the folder " + top.name() + "/ holds no data files");
    }
    List<String> formats =
        outsideDateFolders.stream()
            .map(file -> FileFormat.of(file.name()))
            .distinct()
            .sorted()
            .map(format -> format.title)
            .toList();
    if (formats.size() > 1) {
      throw new InputException(
          "the folder %s/ holds both %s and %s files; keep one form"
              .formatted(top.name(), formats.get(0), formats.get(1)));
    }
  }

  /** Null if the input folder, whose entries are given, lacks the table. */
  public static @Nullable TableListing find(
      TableSchema table, List<FileStatus> entries, Storage storage, ReadOptions options) {
    List<FileStatus> forms = formsOf(table, entries);
    if (forms.size() > 1) {
      throw new InputException(
          "the table %s is present in more than one form: %s. Keep one"
              .formatted(
                  table.label(),
                  forms.stream().map(TableListing::nameOf).collect(Collectors.joining(" and "))));
    }
    return forms.isEmpty() ? null : new TableListing(forms.get(0), storage, options);
  }

  /** A workbook counts only if it is alone: beside a CSV file, it is where that was saved from. */
  public static List<FileStatus> formsOf(TableSchema table, List<FileStatus> entries) {
    List<FileStatus> forms =
        entries.stream()
            .filter(
                entry -> FileFormat.stem(entry.getPath().getName()).equalsIgnoreCase(table.label()))
            .toList();
    List<FileStatus> exports =
        forms.stream()
            .filter(form -> FileFormat.of(form.getPath().getName()) != FileFormat.WORKBOOK)
            .toList();
    return exports.isEmpty() ? forms : exports;
  }

  /** Whether the table is one workbook, and no folder. */
  public boolean isWorkbook() {
    return outsideDateFolders.stream()
        .anyMatch(
            file ->
                !file.name().contains("/") && FileFormat.of(file.name()) == FileFormat.WORKBOOK);
  }

  public static String nameOf(FileStatus entry) {
    return entry.getPath().getName() + (entry.isDirectory() ? "/" : "");
  }

  @Override
  public Set<LocalDate> folderDates() {
    return dateFolders.keySet();
  }

  /** The files in these dates' folders, and those in no date's folder. */
  @Override
  public List<DataFile> files(Collection<LocalDate> wanted) {
    List<DataFile> files = new ArrayList<>(outsideDateFolders);
    wanted.forEach(
        date ->
            dateFolders
                .getOrDefault(date, List.of())
                .forEach(folder -> add(folder.getKey(), folder.getValue(), files)));
    return files;
  }

  /** Signs, in the folders listed so far, that the files may not be the table. */
  @Override
  public List<String> doubts() {
    return hasHiveDeltas
        ? List.of(
            "all its delta folders are read, though Hive may have aborted some of those writes; "
                + ManagedTables.ADVICE)
        : List.of();
  }

  private void walk(DataFile folder, List<DataFile> files) {
    List<FileStatus> entries = storage.list(folder.path());
    managed.refuseRoot(folder, entries);
    for (FileStatus entry : streams.filter(folder, entries)) {
      if (!isData(entry)) {
        continue;
      }
      DataFile child = child(folder, entry);
      hasHiveDeltas |= ManagedTables.isHiveDelta(entry);
      if (child.date() != null && folder.date() == null) {
        dateFolders
            .computeIfAbsent(child.date(), date -> new ArrayList<>())
            .add(Map.entry(child, entry));
      } else {
        add(child, entry, files);
      }
    }
  }

  private void add(DataFile child, FileStatus entry, List<DataFile> files) {
    if (entry.isSymlink()) {
      throw new InputException(
          child.name()
              + " is a link to something that does not exist; restore its target, or remove it");
    }
    if (child.name().endsWith("._COPYING_")) {
      throw new InputException(child.name() + " is still being copied, or its copy was cut short");
    }
    managed.refuseLinkInto(child);
    if (entry.isDirectory()) {
      walk(child, files);
    } else {
      files.add(child);
    }
  }

  /**
   * As Spark does, this skips names that start with "." or, unless they are partitions, "_".
   * Excel's lock files start with "~$".
   */
  static boolean isData(FileStatus entry) {
    String name = entry.getPath().getName();
    boolean hidden =
        name.startsWith(".")
            || name.startsWith("~$")
            || (name.startsWith("_") && !isPartition(entry));
    boolean note =
        !entry.isDirectory()
            && !isPartition(entry)
            && !name.endsWith(".parquet")
            && NOTES.matcher(name).matches();
    return !hidden && !note;
  }

  private static boolean isPartition(FileStatus entry) {
    return !entry.isFile() && entry.getPath().getName().indexOf('=') > 0;
  }

  private DataFile child(DataFile folder, FileStatus entry) {
    String name = entry.getPath().getName();
    String shown = folder.name() + "/" + name;
    Map<String, String> partition = new HashMap<>(folder.partition());
    LocalDate date = folder.date();
    int equals = name.indexOf('=');
    if (isPartition(entry)) {
      String column = unescape(name.substring(0, equals));
      String value = VisibleText.trim(unescape(name.substring(equals + 1)));
      value = value.equals(HIVE_NULL) || value.equals("NULL") ? "" : value;
      if (Header.isAsOf(column) && !CellText.isMissing(value)) {
        date = dates.of(value, entry.getPath(), shown);
        value = date.toString();
      }
      partition.put(column, value);
    }
    return new DataFile(
        entry.getPath(), shown, entry.getLen(), FileFormat.of(name).rowWord, partition, date);
  }

  /** Hive writes %XX for awkward characters, but leaves a plus sign as it is. */
  private static String unescape(String text) {
    String escaped = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
  }
}
