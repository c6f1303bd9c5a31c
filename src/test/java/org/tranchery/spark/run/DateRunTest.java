package org.tranchery.spark.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.calibration.GridPoint;
import org.tranchery.check.InputException;
import org.tranchery.deal.Deal;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.Job;
import org.tranchery.job.Snapshots;
import org.tranchery.job.Task;
import org.tranchery.job.TestDeal;
import org.tranchery.job.result.ResultRow;
import org.tranchery.job.result.ResultRow.CalibrationGrid;
import org.tranchery.job.result.ResultRow.Failure;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.MarketData;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.Parts;
import org.tranchery.share.Shared;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;
import org.tranchery.store.Publication;
import org.tranchery.store.ResultStore;
import org.tranchery.store.StoredResults;

/** The spreading of tasks, with tasks that cost what they are told to and note where they ran. */
class DateRunTest {
  private static final LocalDate DATE = LocalDate.parse("2026-12-18");
  private static final int GRID = 5;
  private static final Map<String, List<Integer>> PARTITIONS = new ConcurrentHashMap<>();
  private static final Map<String, Integer> POINTS = new ConcurrentHashMap<>();
  private static final Set<SharedValues> CACHES = ConcurrentHashMap.newKeySet();
  private static JavaSparkContext spark;

  @TempDir Path output;
  private final List<CalibrationGrid> rows = new ArrayList<>();
  private final List<String> steps = new ArrayList<>();

  @BeforeAll
  static void startSparkWithRetriesAndKryo() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[2,2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  @BeforeEach
  void forget() {
    PARTITIONS.clear();
    CACHES.clear();
    POINTS.clear();
  }

  @Test
  void aSmallBookIsOnePartitionInPortfolioOrder() throws IOException {
    compute(List.of(entry("b", 1e-3), entry("c", 1e-3), entry("a", 1e-3)), 1);
    assertThat(PARTITIONS.values()).containsOnly(List.of(0));
    assertThat(rows).extracting(CalibrationGrid::portfolioId).hasSize(3 * GRID).isSorted();
  }

  @Test
  void eachTaskOfALargeBookRunsOnceInBalancedPartitions() throws IOException {
    DateRun.Outcome outcome = compute(cheap(4000), 1);
    assertThat(outcome.tasks()).isEqualTo(4000);
    assertThat(rows).hasSize(4000 * GRID).doesNotHaveDuplicates();
    assertThat(PARTITIONS.values()).allMatch(runs -> runs.size() == 1);
    for (int partition = 0; partition < 8; partition++) {
      assertThat(tasksIn(partition)).isBetween(495L, 505L);
    }
  }

  @Test
  void aHeavyTaskIsScannedApartThenFinishedFirstAndAlone() throws IOException {
    List<BookEntry> book = cheap(1000);
    book.add(entry("heavy", 30));
    compute(book, 1);
    assertThat(PARTITIONS.get("heavy/0 scan")).containsExactlyInAnyOrder(0, 1);
    assertThat(POINTS).containsEntry("heavy", GRID);
    assertThat(PARTITIONS.get("heavy/0")).containsExactly(0);
    assertThat(tasksIn(0)).isEqualTo(1);
    assertThat(rows.stream().filter(row -> row.portfolioId().equals("heavy")))
        .extracting(CalibrationGrid::nu)
        .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void longWorkIsAnnouncedBeforeAnyOfItStarts() throws IOException {
    DateRun.Outcome outcome =
        compute(List.of(entry("doomed", 9000), entry("long", 1200), entry("short", 1)), 1);
    assertThat(outcome.warnings())
        .containsExactly("long will take roughly 20 minutes of one core's time; try less");
    assertThat(steps).first().isEqualTo(outcome.warnings().get(0));
  }

  @Test
  void aPortfolioFailsOnceHoweverManyOfItsModelsDo() throws IOException {
    BookEntry stray =
        BookEntry.failed(
            null, List.of(), List.of(new Failure(null, null, "bad_row", "no id", "x:2")));
    DateRun.Outcome outcome = compute(List.of(entry("doomed", 30), entry("fine", 1e-3), stray), 3);
    assertThat(PARTITIONS).doesNotContainKey("doomed/0 scan");
    assertThat(outcome.portfolios()).isEqualTo(3);
    assertThat(outcome.manifest().failedPortfolios()).isEqualTo(2);
    assertThat(outcome.manifest().tally().failures()).isEqualTo(4);
  }

  @Test
  void aRetryDoublesNoRowAndNoCount() throws IOException {
    List<BookEntry> book = cheap(500);
    book.add(entry("doomed", 1e-3));
    book.add(entry("zz flaky", 1e-3));
    DateRun.Outcome outcome = compute(book, 1);
    assertThat(PARTITIONS.get("zz flaky/0")).hasSize(2);
    assertThat(rows).hasSize(501 * GRID).doesNotHaveDuplicates();
    assertThat(outcome.manifest().tally().failures()).isEqualTo(1);
  }

  /** Two markets, in seven portfolios and three models. */
  @Test
  void aCostlyBootstrapIsComputedOnceAndChangesNoDigit() throws IOException {
    TestDeal index =
        TestDeal.listed(100, 0.06, 0.4).over(new TestTerm(2, 0.03, 1)).quoted(Snapshots.SKEW);
    List<Portfolio> book = new ArrayList<>();
    for (int i = 1; i <= 6; i++) {
      book.add(index.holding(0, 0, 0.01 * i).portfolio("own tranche " + i));
    }
    book.add(index.quoted(Snapshots.bases(0.2, 0.25)).portfolio("own quotes"));
    Job job =
        TestDeal.job(
            "'copula': 'gaussian'",
            "'copula': 'base_correlation'",
            "'copula': 'gaussian', 'name': 'own', 'rho': 'loadings'");

    assertThat(computedValues(book, job)).isEqualTo(2);
  }

  @Test
  void theSlicesOfAGridShareOneBootstrap() throws IOException {
    TestDeal index =
        TestDeal.listed(100, 0.06, 0.4)
            .over(new TestTerm(5, 0.03, 4))
            .quoted(Snapshots.bases(0.2, 0.25));
    Job job =
        TestDeal.job(
            "'copula': 'gaussian'",
            "'copula': 'base_correlation'",
            "'copula': 'gaussian', 'name': 'own', 'rho': 'loadings'",
            "'copula': 'student_t', 'method': 'lhp', 'quote_method': 'auto', 'rho': 0.2, 'nu': {'points': 2}");

    assertThat(computedValues(List.of(index.portfolio("index")), job)).isEqualTo(1);
    assertThat(steps).anyMatch(step -> step.startsWith("Scanning"));
  }

  @Test
  void theFitAndTheDatesOfACostlyTaskAreComputedApartAndChangeNoDigit() throws IOException {
    TestDeal deal =
        TestDeal.listed(30, 0.06, 0.4)
            .over(new TestTerm(2, 0.03, 2))
            .quoted(Snapshots.bases(0.2, 0.25));
    Job job = TestDeal.job("'copula': 'double_t', 'nu': {'points': 3}");
    Portfolio portfolio = deal.portfolio("large");

    compute(
        List.of(BookEntry.of(portfolio)),
        (own, shared) -> List.of(new Costly(job.tasks(own, shared).get(0))));

    assertStoredAsAlone(List.of(portfolio), job);
    assertThat(steps)
        .map(step -> step.substring(0, 11))
        .containsExactly("Scanning th", "Fitting the", "Pricing the", "Pricing 202");
  }

  /** A real task that claims every stage. */
  private record Costly(Task task) implements Task {
    @Override
    public double estimatedSeconds() {
      return 30;
    }

    @Override
    public String describe() {
      return task.describe();
    }

    @Override
    public String cheaperWays() {
      return task.cheaperWays();
    }

    @Override
    public List<Shared<?>> shared() {
      return task.shared();
    }

    @Override
    public int parts(Stage stage) {
      return stage == Stage.FIT ? 1 : 3;
    }

    @Override
    public void rehearse(Stage stage, Parts slice) {
      task.rehearse(stage, slice);
    }

    @Override
    public void run(Parts parts, Consumer<ResultRow> sink) {
      task.run(parts, sink);
    }
  }

  @Test
  void aCheapBootstrapIsComputedOnceInEachPartition() throws IOException {
    TestDeal pool = TestDeal.onePeriod(125, 0.07, 0.65).quoted(Snapshots.SKEW);
    List<Portfolio> book = IntStream.range(0, 20).mapToObj(i -> pool.portfolio("p" + i)).toList();

    assertThat(
            computedValues(
                book, TestDeal.job("'copula': 'gaussian'", "'copula': 'base_correlation'")))
        .isEqualTo(1);
  }

  /** Runs a real job, and checks its rows against those of each task run alone. */
  private long computedValues(List<Portfolio> book, Job job) throws IOException {
    compute(
        book.stream().map(portfolio -> BookEntry.of(portfolio)).toList(),
        (portfolio, shared) -> {
          CACHES.add(shared);
          return job.tasks(portfolio, shared);
        });
    assertStoredAsAlone(book, job);
    return CACHES.stream().mapToLong(SharedValues::computed).sum();
  }

  private void assertStoredAsAlone(List<Portfolio> book, Job job) throws IOException {
    List<ResultRow> alone = new ArrayList<>();
    book.forEach(portfolio -> job.tasks(portfolio).forEach(task -> task.run(alone::add)));
    List<ResultRow> stored = new ArrayList<>(rows);
    var date = ResultStore.open(spark.hadoopConfiguration(), output.toString()).date(DATE);
    date.read(ResultRow.Calibration.class, stored::add);
    date.read(ResultRow.ImpliedCorrelation.class, stored::add);
    date.read(ResultRow.TranchePrice.class, stored::add);
    date.read(ResultRow.SkewPoint.class, stored::add);
    assertThat(stored).isNotEmpty().containsExactlyInAnyOrderElementsOf(alone);
  }

  @Test
  void anEmptyBookIsNotPublished() {
    assertThatThrownBy(() -> compute(List.of(), 1)).isInstanceOf(InputException.class);
    assertThat(output).isEmptyDirectory();
  }

  private static long tasksIn(int partition) {
    return PARTITIONS.values().stream().filter(List.of(partition)::equals).count();
  }

  private DateRun.Outcome compute(List<BookEntry> book, int models) throws IOException {
    return compute(
        book,
        (portfolio, shared) ->
            IntStream.range(0, models)
                .<Task>mapToObj(
                    i -> new Fake(portfolio.id(), "" + i, portfolio.deal().pool().notional()))
                .toList());
  }

  private DateRun.Outcome compute(List<BookEntry> book, Planner planner) throws IOException {
    DateRun.Outcome outcome;
    try (Publication run = Publication.begin(spark.hadoopConfiguration(), output.toString())) {
      outcome =
          new DateRun(spark, planner, (name, done, total) -> steps.add(name), steps::add, DATE)
              .compute(
                  spark
                      .parallelize(book.stream().map(JavaSerialization::pack).toList(), 2)
                      .map(bytes -> JavaSerialization.unpack(bytes, BookEntry.class)),
                  run.area(spark.hadoopConfiguration(), DATE));
      run.stage(DATE, outcome.manifest().files(), StoredResults.runRow(List.of(), 1));
      run.publish();
    }
    ResultStore.open(spark.hadoopConfiguration(), output.toString())
        .date(DATE)
        .read(CalibrationGrid.class, rows::add);
    return outcome;
  }

  private static List<BookEntry> cheap(int count) {
    return new ArrayList<>(IntStream.range(0, count).mapToObj(i -> entry("p" + i, 1e-3)).toList());
  }

  private static BookEntry entry(String id, double seconds) {
    HomogeneousPool pool = new HomogeneousPool(seconds, 100, 0.4);
    return BookEntry.of(
        new Portfolio(
            new Deal(id, pool, null, List.of(), "x"),
            new MarketData(
                id, List.of(FlatHazard.ofProbability(0.1, 1)), DiscountCurve.NONE, List.of())));
  }

  private record Fake(String id, String model, double estimatedSeconds) implements Task {
    @Override
    public Optional<Failure> precheck() {
      return Optional.of(new Failure(id, model, "no_quotes", "none", null))
          .filter(f -> id.equals("doomed"));
    }

    @Override
    public int parts(Stage stage) {
      return stage == Stage.GRID ? GRID : 0;
    }

    @Override
    public String describe() {
      return id;
    }

    @Override
    public String cheaperWays() {
      return "try less";
    }

    @Override
    public List<Shared<?>> shared() {
      return List.of();
    }

    @Override
    public void rehearse(Stage stage, Parts slice) {
      note(" scan");
      grid(slice);
    }

    @Override
    public void run(Parts parts, Consumer<ResultRow> sink) {
      if (precheck().isPresent()) {
        sink.accept(precheck().get());
        return;
      }
      note("");
      grid(parts)
          .forEach(
              point ->
                  sink.accept(new CalibrationGrid(id, model, point.shape(), null, null, "ok")));
      if (id.endsWith("flaky") && TaskContext.get().attemptNumber() == 0) {
        throw new IllegalStateException("the executor was lost");
      }
    }

    private List<GridPoint> grid(Parts parts) {
      return parts.list(
          "grid",
          GRID,
          GridPoint.class,
          i -> {
            POINTS.merge(id, 1, Integer::sum);
            return new GridPoint(i, null, null, GridPoint.Status.OK);
          });
    }

    private void note(String what) {
      PARTITIONS
          .computeIfAbsent(id + "/" + model + what, key -> new CopyOnWriteArrayList<>())
          .add(TaskContext.getPartitionId());
    }
  }
}
