package org.tranchery.book;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.HeaderCheck;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.WithoutDealColumns;
import org.tranchery.calibration.Model;
import org.tranchery.check.InputException;
import org.tranchery.job.Job;
import org.tranchery.job.TableInput;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableFiles;
import org.tranchery.table.TableSchema;
import org.tranchery.table.TableSources;
import org.tranchery.table.folder.FileFormat;
import org.tranchery.table.folder.TableListing;
import org.tranchery.table.text.CellText;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;

/** Finds the tables of an input folder, and surveys each file once, when it is first wanted. */
final class InputFolder {
  /** Up to these sizes, surveying on the driver is quicker than starting a Spark job. */
  private static final long DRIVER_BYTES = 16 << 20;

  private static final int DRIVER_FILES = 64;

  private static final int FOLDERS_TRIED = 10;

  /** Hidden files, documents, scripts, job files, and Tranchery's own results. */
  private static final Pattern NO_TABLE =
      Pattern.compile(
          "(?is)[.~].*|.*\\.(md|pdf|html|log|py|ipynb|r|sh|sql)|.*(job|tranchery).*|\\w+_(prices|risk)/");

  final Storage storage;
  final ReadOptions options;
  final OwnFiles own;
  private final Map<InputTable, TableFiles> tables = new EnumMap<>(InputTable.class);

  /** By {@link #key}. */
  private final Map<String, SurveyedFile> surveyed = new TreeMap<>();

  /** Why each workbook that has a table's name is not read as that table. */
  private final Map<InputTable, String> setAside = new EnumMap<>(InputTable.class);

  /**
   * By {@link #key}, how the files that are {@link #surveyed} without their deal columns read with
   * them.
   */
  private final Map<String, Outcome> withDealColumns = new TreeMap<>();

  /** Whether the run has asked for the deal columns, or cannot do without them. */
  private boolean readsDealColumns;

  private final @Nullable String typed;
  private final List<FileStatus> entries;

  private record Outcome(
      @Nullable SurveyedFile file, @Nullable String refusal, @Nullable Outcome withDealColumns)
      implements Serializable {}

  InputFolder(
      Storage storage,
      @Nullable String folder,
      ReadOptions options,
      Job job,
      TableSources elsewhere) {
    Map<String, TableInput> inputs = job.inputs();
    own = new OwnFiles(inputs);
    this.storage = storage;
    this.options = options;
    typed = folder;
    entries = folder == null ? List.of() : list(folder, storage);
    for (InputTable table : InputTable.values()) {
      TableFiles listing = find(table, elsewhere);
      if (listing != null) {
        tables.put(table, listing);
      } else if (own.mentions(table)) {
        throw new InputException(
            absence(table) + ". Give its name as inputs." + table.label() + ".file");
      }
    }
    readsDealColumns =
        job.dealColumns()
            || !inputs.isEmpty()
            || tables.keySet().stream().anyMatch(InputTable::isOfCurves);
    if (inputs.isEmpty() && !isWorkbook(InputTable.PORTFOLIOS)) {
      setAsideWorkbooks(job);
    }
  }

  private @Nullable TableFiles find(InputTable table, TableSources elsewhere) {
    TableFiles given = elsewhere.find(own.schema(table), own.input(table).table(), options);
    if (given != null) {
      return given;
    }
    FileStatus named = own.find(table, typed, entries, storage);
    return named != null
        ? new TableListing(named, storage, options)
        : TableListing.find(table, unclaimed(table), storage, options);
  }

  /** A file that the job names for one table is no other, unless the job mentions that one too. */
  private List<FileStatus> unclaimed(InputTable table) {
    return entries.stream()
        .filter(
            entry -> table == InputTable.PORTFOLIOS || own.mentions(table) || !own.claims(entry))
        .toList();
  }

  /**
   * Version 1.0 priced a folder without its workbooks. So one that cannot be read as an optional
   * table, or that the run can do without and has not asked for, is still ignored, with a warning
   * that says why.
   */
  private void setAsideWorkbooks(Job job) {
    boolean isNeeded =
        readsDealColumns
            || isWorkbook(InputTable.OBLIGORS)
            || (isWorkbook(InputTable.MARKET)
                && (job.models().stream().anyMatch(Model::needsQuotes)
                    || !has(InputTable.TRANCHES)
                    || isWorkbook(InputTable.TRANCHES)));
    for (InputTable table : List.of(InputTable.OBLIGORS, InputTable.MARKET, InputTable.TRANCHES)) {
      if (isWorkbook(table) && (table != InputTable.TRANCHES || has(InputTable.MARKET))) {
        DataFile file = files(table, List.of()).get(0);
        Outcome outcome =
            surveyOf(table, table, file, storage, options, false, readsDealColumns).run();
        if (outcome.refusal() == null && isNeeded) {
          keep(outcome, new ArrayList<>());
        } else {
          tables.remove(table);
          setAside.put(
              table,
              Objects.requireNonNullElse(
                  outcome.refusal(), "to read it, add \"deal_columns\": true to the job file"));
        }
      }
    }
  }

  private boolean isWorkbook(InputTable table) {
    return tables.get(table) instanceof TableListing listing
        && listing.isWorkbook()
        && TableListing.formsOf(table, entries).size() == 1;
  }

  /** The table's files that may hold rows of these dates. */
  List<DataFile> files(InputTable table, Collection<LocalDate> dates) {
    TableFiles listing = tables.get(table);
    return listing == null ? List.of() : listing.files(dates);
  }

  /** The files in the folder that might hold a table, but are not read as one. */
  List<DataFile> spareFiles() {
    return entries.stream()
        .filter(entry -> entry.isFile() && !own.claims(entry))
        .filter(
            entry ->
                tables.keySet().stream()
                    .allMatch(table -> TableListing.formsOf(table, List.of(entry)).isEmpty()))
        .map(entry -> DataFile.of(entry, entry.getPath().getName(), "line"))
        .filter(
            file -> FileFormat.isTableFile(file.name()) && !NO_TABLE.matcher(file.name()).matches())
        .toList();
  }

  /** One file may hold several tables. */
  private static String key(InputTable table, DataFile file) {
    return file.name() + "/" + table.label();
  }

  private static String key(SurveyedFile file) {
    return key(tableOf(file), file.header().file());
  }

  private static List<FileStatus> list(String folder, Storage storage) {
    FileStatus root = storage.find(folder, "input folder");
    if (!root.isDirectory()) {
      throw new InputException(
          "--input " + folder + " is a file; give the folder that holds the tables");
    }
    return storage.list(root.getPath());
  }

  /** What the table's files were copied from, if they were. */
  Optional<String> original(InputTable table) {
    return Optional.ofNullable(tables.get(table)).flatMap(TableFiles::original);
  }

  /** Says that a table is absent, what its name would be, and which files come close. */
  String absence(InputTable table) {
    if (typed == null) {
      return "no " + table.label() + " table is given";
    }
    return "%s has no %s table; %s%s%s"
        .formatted(
            typed,
            table.label(),
            forms(table),
            nearMisses(table).stream()
                .map(
                    name ->
                        ". "
                            + name
                            + " is ignored"
                            + (setAside.containsKey(table) ? ": " + setAside.get(table) : ""))
                .collect(Collectors.joining()),
            table == InputTable.PORTFOLIOS ? booksBelow() : "");
  }

  /** Warnings of the files that seem meant for a table that is absent. */
  List<String> ignoredFiles(InputTable table) {
    return nearMisses(table).stream()
        .map(name -> name + " is ignored; " + setAside.getOrDefault(table, forms(table)))
        .toList();
  }

  private List<String> nearMisses(InputTable table) {
    return unclaimed(table).stream()
        .map(TableListing::nameOf)
        .filter(name -> !has(table) && resembles(name, table))
        .map(InputText::quote)
        .toList();
  }

  private static String forms(InputTable table) {
    return "the %1$s table is named %1$s.parquet, %1$s.csv, %1$s.xlsx or %1$s/"
        .formatted(table.label());
  }

  /** A hint for a user who gave the folder above the one that holds the tables. */
  private String booksBelow() {
    List<String> books =
        entries.stream()
            .filter(FileStatus::isDirectory)
            .limit(FOLDERS_TRIED)
            .filter(this::holdsPortfolios)
            .map(folder -> InputText.quote(TableListing.nameOf(folder)))
            .toList();
    return books.isEmpty() ? "" : ". Did you mean its folder " + String.join(" or ", books) + "?";
  }

  private boolean holdsPortfolios(FileStatus folder) {
    try {
      return !TableListing.formsOf(InputTable.PORTFOLIOS, storage.list(folder.getPath())).isEmpty();
    } catch (InputException e) {
      return false; // A folder that cannot be listed makes no hint.
    }
  }

  private static boolean resembles(String name, InputTable table) {
    String stem = CellText.headingKey(name.replaceFirst("[./].*", ""));
    String singular = CellText.headingKey(table.label()).replaceFirst("s$", "");
    return !NO_TABLE.matcher(name).matches()
        && (stem.contains(singular) || InputText.edits(stem, table.label()) <= 2);
  }

  boolean has(InputTable table) {
    return tables.containsKey(table);
  }

  /** How many rows each date that the table names has; 0 for a folder that is not yet surveyed. */
  NavigableMap<LocalDate, Long> rowsByDate(InputTable table) {
    NavigableMap<LocalDate, Long> rows = new TreeMap<>();
    Optional.ofNullable(tables.get(table))
        .ifPresent(listing -> listing.folderDates().forEach(date -> rows.put(date, 0L)));
    surveyed(table)
        .forEach(
            file -> file.rowsByDate().forEach((date, count) -> rows.merge(date, count, Long::sum)));
    return rows;
  }

  Stream<SurveyedFile> surveyed(InputTable table) {
    return surveyed.values().stream().filter(file -> tableOf(file) == table);
  }

  /**
   * The other {@link Reading} of a file that was surveyed without its deal columns, if they can be
   * read.
   */
  @Nullable SurveyedFile withDealColumns(SurveyedFile file) {
    Outcome other = withDealColumns.get(key(file));
    return other == null ? null : other.file();
  }

  private HeaderCheck check(SurveyedFile file) {
    return new HeaderCheck(
        tableOf(file),
        file.header(),
        readsDealColumns
            || (withDealColumns(file) != null
                && !(file.header().table() instanceof WithoutDealColumns)));
  }

  /**
   * What looks like a mistake in the surveyed files; what many files of a table share is said once.
   */
  Stream<String> warnings() {
    return surveyed.values().stream()
        .flatMap(file -> about(file, file.remarks(), check(file).warnings()))
        .distinct();
  }

  /** Those of the file's {@link #warnings} that put the prices from its rows in doubt. */
  List<String> doubts(SurveyedFile file, boolean usesLoadings) {
    return about(file, List.of(), check(file).doubts(usesLoadings)).toList();
  }

  private Stream<String> about(SurveyedFile file, List<String> remarks, List<String> ofColumns) {
    return Stream.of(
            remarks,
            file.doubts(),
            Objects.requireNonNull(tables.get(tableOf(file))).doubts(),
            ofColumns,
            unreadableDealColumns(file))
        .flatMap(List::stream)
        .map(text -> file.header().file().tableName() + ": " + text);
  }

  private List<String> unreadableDealColumns(SurveyedFile file) {
    Outcome other = withDealColumns.get(key(file));
    return other == null || other.refusal() == null
        ? List.of()
        : List.of(
            WithoutDealColumns.ignored(WithoutDealColumns.leftOutOf(tableOf(file), file.header()))
                + ", and mend this: "
                + other.refusal());
  }

  /**
   * Surveys the tables' files that may hold rows of these dates, and returns why any is refused.
   */
  List<String> survey(Set<InputTable> wanted, Collection<LocalDate> dates, Workers workers) {
    List<Workers.Work<Outcome>> work = new ArrayList<>();
    long bytes = 0;
    for (Map.Entry<InputTable, TableFiles> table : tables.entrySet()) {
      for (DataFile file :
          wanted.contains(table.getKey()) ? table.getValue().files(dates) : List.<DataFile>of()) {
        if (!surveyed.containsKey(key(table.getKey(), file))) {
          work.add(
              surveyOf(
                  table.getKey(),
                  own.schema(table.getKey()),
                  file,
                  storage,
                  options,
                  !has(InputTable.OBLIGORS),
                  readsDealColumns));
          bytes += file.length();
        }
      }
    }
    List<Outcome> outcomes =
        work.size() <= DRIVER_FILES && bytes <= DRIVER_BYTES
            ? work.stream().map(Workers.Work::run).toList()
            : workers.runAll(work, Outcome.class);

    List<String> refusals = new ArrayList<>();
    outcomes.forEach(outcome -> keep(outcome, refusals));
    if (readsDealColumns) {
      List<Outcome> others = List.copyOf(withDealColumns.values());
      withDealColumns.clear();
      others.forEach(outcome -> keep(outcome, refusals));
    }
    if (!refusals.isEmpty() && setAside.containsKey(InputTable.OBLIGORS)) {
      refusals.add(setAside.get(InputTable.OBLIGORS));
    }
    return refusals;
  }

  private void keep(Outcome outcome, List<String> refusals) {
    SurveyedFile file = outcome.file();
    if (file == null) {
      refusals.add(Objects.requireNonNull(outcome.refusal()));
      return;
    }
    surveyed.put(key(file), file);
    if (outcome.withDealColumns() != null) {
      withDealColumns.put(key(file), outcome.withDealColumns());
    }
    // Version 1.0 refused such a folder whole, so there is no price to keep.
    readsDealColumns |= needsDealColumns(file, !has(InputTable.OBLIGORS));
  }

  /**
   * Returns a refusal instead of throwing it, so that all files' mistakes show in one go. Unless
   * the deal columns are asked for, they must not decide a file's header, decimal mark or order of
   * dates, nor have it refused; so a file with any is surveyed again without.
   */
  private static Workers.Work<Outcome> surveyOf(
      InputTable table,
      TableSchema schema,
      DataFile data,
      Storage storage,
      ReadOptions options,
      boolean homogeneous,
      boolean asked) {
    return () -> {
      Outcome whole;
      try {
        SurveyedFile file = FileFormat.survey(schema, data, storage, options);
        if (file.rows() > 0) {
          new HeaderCheck(table, file.header(), asked).requireColumns(homogeneous);
        }
        whole = new Outcome(file, null, null);
        if (asked
            || WithoutDealColumns.leftOutOf(table, file.header()).isEmpty()
            || needsDealColumns(file, homogeneous)) {
          return whole;
        }
      } catch (InputException e) {
        whole = new Outcome(null, e.getMessage(), null);
      }
      if (asked) {
        return whole;
      }
      try {
        SurveyedFile file =
            FileFormat.survey(new WithoutDealColumns(table), data, storage, options);
        return needsDealColumns(file, homogeneous) ? whole : new Outcome(file, null, whole);
      } catch (InputException e) {
        return new Outcome(null, e.getMessage(), null);
      }
    };
  }

  private static boolean needsDealColumns(SurveyedFile file, boolean homogeneous) {
    return file.rows() > 0
        && !new HeaderCheck(tableOf(file), file.header(), true)
            .isCompleteWithoutDealColumns(homogeneous);
  }

  static InputTable tableOf(SurveyedFile file) {
    return InputTable.valueOf(file.header().table().label().toUpperCase(Locale.ROOT));
  }
}
