package org.tranchery.book;

import static org.tranchery.book.row.InputTable.MARKET;
import static org.tranchery.book.row.InputTable.PORTFOLIOS;
import static org.tranchery.book.row.InputTable.TRANCHES;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.assembly.DateSlips;
import org.tranchery.book.assembly.JoinContext;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.RowChecker;
import org.tranchery.calibration.Model;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.deal.FactorCorrelations;
import org.tranchery.job.Job;
import org.tranchery.job.file.JobFile;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSources;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;
import org.tranchery.text.VisibleText;

/**
 * The input tables of one folder. Whatever stops a run is an {@link InputException}; a bad row is a
 * failure of the portfolios that depend on it, and a doubt is a warning on their results. Used on
 * the driver only.
 */
public final class Book {
  /**
   * Stands for the date of a book with no as_of. It is validated as of today, in case it has
   * maturities.
   */
  public static final LocalDate ANY_DATE = LocalDate.EPOCH;

  private static final Set<InputTable> ALL_TABLES = Set.of(InputTable.values());
  private static final int REFUSALS_SHOWN = 20;
  private static final String JOB_WITHOUT_QUOTES =
      "{\"models\": [{\"copula\": \"gaussian\", \"rho\": 0.3}]}";

  private final InputFolder folder;
  private final Set<String> dateWarnings = new LinkedHashSet<>();

  private Book(InputFolder folder) {
    this.folder = folder;
  }

  /** Finds the tables, and opens no file yet. */
  public static Book open(
      Configuration hadoop,
      @Nullable String inputDir,
      ReadOptions options,
      Job job,
      TableSources elsewhere) {
    return new Book(new InputFolder(new Storage(hadoop), inputDir, options, job, elsewhere));
  }

  /** Reads the job file from any Hadoop path. */
  public static Job readJob(Configuration hadoop, String path) {
    Storage storage = new Storage(hadoop);
    FileStatus file = storage.find(path, "job file");
    if (file.isDirectory()) {
      throw new InputException("the job file " + path + " is a folder");
    }
    try (InputStream bytes = storage.open(file.getPath())) {
      return JobFile.parse(bytes.readNBytes(Limits.JOB_FILE_BYTES + 1), path);
    } catch (IOException e) {
      throw new InputException("cannot read the job file " + path + ": " + e.getMessage(), e);
    }
  }

  /**
   * The dates to run: the one asked for, the market's within a range, or else its latest. All that
   * the book lacks for the job is refused at once.
   *
   * @param workers called only if the files are too many or too large to survey on the driver
   */
  public List<LocalDate> dates(
      Workers workers,
      Job job,
      @Nullable LocalDate asOf,
      @Nullable LocalDate from,
      @Nullable LocalDate to) {
    refuse(whatIsMissing(workers, job, asOf));
    List<LocalDate> dates =
        asOf != null && !folder.has(MARKET) ? List.of(asOf) : choose(marketDates(), asOf, from, to);
    refuse(folder.survey(ALL_TABLES, dates, workers));
    Stream.of(InputTable.values())
        .filter(InputTable::isOfQuotes)
        .forEach(table -> surveyPreviousQuotes(table, dates.get(0), workers));
    dates.forEach(this::checkRows);
    if (folder.has(InputTable.FACTOR_CORRELATIONS)) {
      dates.forEach(date -> join(date, job));
    }
    dates.forEach(date -> checkScenarios(date, job, workers));
    return dates;
  }

  /** Surveys the earlier date from which a move is explained. */
  public void surveyEarlier(LocalDate date, Job job, Workers workers) {
    try {
      dates(workers, new Job(job.models(), null), date, null, null);
    } catch (InputException e) {
      throw new InputException("--explain-from " + date + ": " + e.getMessage(), e);
    }
  }

  private void checkScenarios(LocalDate date, Job job, Workers workers) {
    Set<String> names =
        job.scenarios().stream()
            .flatMap(scenario -> scenario.defaults().stream())
            .map(VisibleText::appearance)
            .collect(Collectors.toSet());
    Set<String> absent = names.isEmpty() ? names : join(date, job).absentObligors(names, workers);
    refuse(
        job.scenarios().stream()
            .flatMap(
                scenario ->
                    scenario.defaults().stream()
                        .filter(name -> absent.contains(VisibleText.appearance(name)))
                        .map(
                            name ->
                                "the scenario %s has the obligor %s default, but no pool has that obligor_id%s"
                                    .formatted(
                                        InputText.quote(scenario.name()),
                                        InputText.quote(name),
                                        date.equals(ANY_DATE) ? "" : " on " + date)))
            .toList());
  }

  /** What to suggest where {@link #dates} has refused the book. */
  public InputsGuess guessInputs(Job job, @Nullable LocalDate asOf) {
    return InputsGuess.of(folder, job.inputs(), asOf);
  }

  /** Whether nothing in the book names a date, so that it is the same on all of them. */
  public boolean isUndated(Workers workers) {
    if (folder.has(MARKET)) {
      return false;
    }
    folder.survey(ALL_TABLES, List.of(), workers);
    return ALL_TABLES.stream().allMatch(table -> folder.rowsByDate(table).isEmpty());
  }

  /** The files, and the catalogs' tables, that may hold rows of one of the {@link #dates}. */
  public List<String> files(LocalDate date) {
    Stream<String> files =
        filesOn(date)
            .filter(file -> folder.original(InputFolder.tableOf(file)).isEmpty())
            .map(file -> file.header().file().path().toString());
    return Stream.concat(
            files, Stream.of(InputTable.values()).flatMap(t -> folder.original(t).stream()))
        .toList();
  }

  /** What looks like a mistake in whole files or dates, but stops nothing. */
  public List<String> warnings() {
    Stream<String> ignored =
        Stream.of(InputTable.values()).flatMap(table -> folder.ignoredFiles(table).stream());
    return Stream.of(ignored, folder.warnings(), dateWarnings.stream())
        .flatMap(texts -> texts)
        .toList();
  }

  /** How to read one of the {@link #dates}. */
  public BookJoin join(LocalDate date, Job job) {
    boolean usesLoadings = job.models().stream().anyMatch(model -> model.kind().usesOwnLoadings());
    Map<InputTable, Set<LocalDate>> otherDates = new EnumMap<>(InputTable.class);
    List<JoinContext.SourceFile> files = new ArrayList<>();
    List<RowChecker.Source> sources = new ArrayList<>();
    for (InputTable table : InputTable.values()) {
      Set<LocalDate> others = DateSlips.datesToCompare(table, folder.rowsByDate(table), date);
      otherDates.put(table, others);
      for (SurveyedFile file : folder.surveyed(table).toList()) {
        if (!file.mayHold(date) && Collections.disjoint(others, file.rowsByDate().keySet())) {
          continue;
        }
        SurveyedFile whole = folder.withDealColumns(file);
        Map<Reading, SurveyedFile> readings =
            new EnumMap<>(
                whole == null
                    ? Map.of(Reading.EITHER, file)
                    : Map.of(Reading.WITHOUT_DEAL_COLUMNS, file, Reading.WITH_DEAL_COLUMNS, whole));
        readings.forEach(
            (reading, read) -> {
              read.splits()
                  .forEach(
                      split ->
                          sources.add(
                              new RowChecker.Source(
                                  files.size(),
                                  table,
                                  reading,
                                  read.header(),
                                  read.conventions(),
                                  split)));
              files.add(
                  new JoinContext.SourceFile(
                      read.header().file().placePrefix(), folder.doubts(read, usesLoadings)));
            });
      }
    }
    List<RowChecker.Source> ofFactors =
        sources.stream()
            .filter(source -> source.table() == InputTable.FACTOR_CORRELATIONS)
            .toList();
    sources.removeIf(source -> source.table() == InputTable.FACTOR_CORRELATIONS);
    FactorCorrelations factors =
        usesLoadings && folder.has(InputTable.FACTOR_CORRELATIONS)
            ? FactorTable.read(ofFactors, folder.storage, date)
            : FactorCorrelations.INDEPENDENT;
    List<RowChecker.Source> ofObligors =
        sources.stream().filter(source -> source.table() == InputTable.OBLIGORS).toList();
    List<String> doubts = FactorTable.doubts(factors, ofObligors);
    ofObligors.stream()
        .map(RowChecker.Source::index)
        .distinct()
        .forEach(index -> files.set(index, files.get(index).with(doubts)));
    List<String> missingTranches =
        folder.has(TRANCHES)
            ? emptyTranches(date).stream().toList()
            : folder.ignoredFiles(TRANCHES);
    return new BookJoin(
        folder.storage,
        new JoinContext(
            date.equals(ANY_DATE) ? LocalDate.now(ZoneOffset.UTC) : date,
            job,
            files,
            ALL_TABLES.stream().filter(folder::has).collect(Collectors.toSet()),
            otherDates,
            missingTranches,
            factors),
        sources);
  }

  private List<String> whatIsMissing(Workers workers, Job job, @Nullable LocalDate asOf) {
    List<String> missing = new ArrayList<>();
    if (!folder.has(PORTFOLIOS)) {
      missing.add(folder.absence(PORTFOLIOS) + ". It needs a row for each portfolio_id");
    }
    missing.addAll(folder.survey(ALL_TABLES, Stream.ofNullable(asOf).toList(), workers));
    if (folder.has(MARKET)) {
      return missing;
    }
    List<String> needy =
        job.models().stream()
            .filter(Model::needsQuotes)
            .map(model -> InputText.quote(model.name()))
            .toList();
    if (!needy.isEmpty()) {
      missing.add(
          "%s. These models need its quotes: %s. To price at a correlation of your own instead, save this as job.json and pass --job job.json:\n%s"
              .formatted(folder.absence(MARKET), String.join(", ", needy), JOB_WITHOUT_QUOTES));
    }
    if (asOf == null || (asOf.equals(ANY_DATE) && !missing.isEmpty())) {
      missing.add(
          "there is no market table to take dates from, so run needs --as-of YYYY-MM-DD"
              + (needy.isEmpty()
                  ? folder.ignoredFiles(MARKET).stream()
                      .map(text -> ". " + text)
                      .collect(Collectors.joining())
                  : ""));
    }
    if (!missing.isEmpty() && !folder.has(TRANCHES)) {
      missing.add(
          "%s. With no market it says what to price, in the columns %s"
              .formatted(folder.absence(TRANCHES), String.join(", ", TRANCHES.requiredLabels())));
    }
    return missing;
  }

  private static void refuse(List<String> reasons) {
    if (!reasons.isEmpty()) {
      int hidden = reasons.size() - REFUSALS_SHOWN;
      throw new InputException(
          reasons.stream().limit(REFUSALS_SHOWN).collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\n... and " + hidden + " more" : ""));
    }
  }

  private NavigableSet<LocalDate> marketDates() {
    NavigableSet<LocalDate> dates = folder.rowsByDate(MARKET).navigableKeySet();
    if (!dates.isEmpty()) {
      return dates;
    }
    Optional<String> cell =
        folder
            .surveyed(MARKET)
            .flatMap(file -> Stream.ofNullable(file.dates().unreadable()))
            .findFirst();
    throw new InputException(
        cell.isPresent()
            ? cell.get()
                + ", which is not a date; write YYYY-MM-DD. No row of market has a readable date"
            : "the market table has no row with an as_of date; fill it, or remove it if no model needs quotes");
  }

  private static List<LocalDate> choose(
      NavigableSet<LocalDate> held,
      @Nullable LocalDate asOf,
      @Nullable LocalDate from,
      @Nullable LocalDate to) {
    if (asOf == null && from == null && to == null) {
      return List.of(held.last());
    }
    LocalDate first = asOf != null ? asOf : Objects.requireNonNullElse(from, held.first());
    LocalDate last = asOf != null ? asOf : Objects.requireNonNullElse(to, held.last());
    List<LocalDate> dates =
        held.stream().filter(date -> !date.isBefore(first) && !date.isAfter(last)).toList();
    if (dates.isEmpty()) {
      throw new InputException(
          "market has no quotes %s; its nearest: %s"
              .formatted(
                  first.equals(last) ? "on " + first : "from " + first + " to " + last,
                  Stream.of(held.lower(first), held.higher(last))
                      .filter(Objects::nonNull)
                      .map(LocalDate::toString)
                      .collect(Collectors.joining(" and "))));
    }
    return dates;
  }

  /**
   * The previous date's folder is opened only to count its quotes, so a fault there stops nothing.
   */
  private void surveyPreviousQuotes(InputTable table, LocalDate date, Workers workers) {
    LocalDate previous = folder.rowsByDate(table).lowerKey(date);
    try {
      folder.survey(Set.of(table), Stream.ofNullable(previous).toList(), workers);
    } catch (InputException e) {
      dateWarnings.add("the quotes of " + previous + " cannot be counted: " + e.getMessage());
    }
  }

  private void checkRows(LocalDate date) {
    if (!hasRows(PORTFOLIOS, date)) {
      throw new InputException(
          "the book is empty: portfolios has no rows"
              + (folder.rowsByDate(PORTFOLIOS).isEmpty() ? "" : " on " + date));
    }
    if (folder.has(MARKET) && !hasRows(MARKET, date)) {
      throw new InputException(
          "market has no quotes on " + date + ": that date's folder holds no rows");
    }
    NavigableMap<LocalDate, Long> quotes = folder.rowsByDate(MARKET);
    Map.Entry<LocalDate, Long> previous = quotes.lowerEntry(date);
    if (previous != null) {
      DateSlips.fewerQuotes(
              "market", quotes.getOrDefault(date, 0L), date, previous.getValue(), previous.getKey())
          .ifPresent(dateWarnings::add);
    }
    emptyTranches(date).ifPresent(dateWarnings::add);
  }

  /**
   * A late or empty feed would otherwise pass unseen, with the quoted tranches in place of the
   * book.
   */
  private Optional<String> emptyTranches(LocalDate date) {
    String rows =
        folder.rowsByDate(TRANCHES).isEmpty()
            ? "no rows"
            : "rows for other dates but none for " + date;
    return !folder.has(TRANCHES) || hasRows(TRANCHES, date)
        ? Optional.empty()
        : Optional.of(
            "tranches has " + rows + ", so the market's quoted tranches are priced in its place");
  }

  private boolean hasRows(InputTable table, LocalDate date) {
    return folder.surveyed(table).anyMatch(file -> file.mayHold(date));
  }

  private Stream<SurveyedFile> filesOn(LocalDate date) {
    return Stream.of(InputTable.values())
        .flatMap(folder::surveyed)
        .filter(file -> file.mayHold(date))
        .sorted(Comparator.comparing(file -> file.header().file().name()));
  }
}
