package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.RegularTerm;
import org.tranchery.fixture.TestTape;
import org.tranchery.fixture.TestTerm;
import org.tranchery.portfolio.Portfolio;

class WorkEstimateTest {
  private static final String GAUSSIAN = "'copula': 'gaussian', 'rho': 0.2";

  private static Portfolio monthly(int loans) {
    return TestDeal.listed(loans, 0.05, 0.4)
        .over(new TestTerm(30, 0.03, 12))
        .holding(0, 0, 0.03)
        .portfolio();
  }

  private static WorkEstimate of(Job job, Portfolio portfolio) {
    WorkEstimate work = new WorkEstimate();
    job.tasks(portfolio).forEach(task -> work.add(WorkEstimate.OfTask.of(task)));
    return work;
  }

  @Test
  void ordinaryWorkSaysNothing() {
    assertThat(of(Job.DEFAULT, TestDeal.index(0.01).quoted(Snapshots.SKEW).portfolio()).warning(1))
        .isEmpty();
    assertThat(of(TestDeal.job(GAUSSIAN), monthly(60_000)).warning(1)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"'method': 'exact'", "'method': 'monte_carlo', 'paths': 100000000"})
  void aLongTaskNamesTheCheaperMethodOnAnyCores(String method) {
    assertThat(
            of(TestDeal.job(GAUSSIAN + ", " + method), monthly(400_000))
                .warning(1000)
                .orElseThrow())
        .startsWith("portfolio 'p' under model 'gaussian' will take roughly ")
        .contains(" of one core's time; the method auto would be about");
  }

  @Test
  void aMethodThatWouldBeRefusedIsNotNamed() {
    Job job =
        TestDeal.parse(
            "{'models': [{'copula': 'student_t', 'nu': 5, 'rho': 0.1, 'sector_rho': 0.1}], 'risk': {}}");
    Portfolio tape =
        TestTape.synthetic(200, 5, 1).portfolio(new RegularTerm(10, 12), TestTape.TRANCHES);
    assertThat(of(job, tape).warning(1).orElseThrow())
        .contains("leaving out risk")
        .doesNotContain("lhp", "hermite");
  }

  @Test
  void aBookOfShortTasksIsLongOnlyOnFewCores() {
    WorkEstimate one = of(TestDeal.job(GAUSSIAN), monthly(60_000));
    WorkEstimate book = new WorkEstimate();
    IntStream.range(0, 10_000).forEach(copy -> book.merge(one));
    assertThat(book.warning(2).orElseThrow())
        .startsWith("the book will take roughly ")
        .contains("on 2 cores. Its longest task, portfolio");
    assertThat(book.warning(1000)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 3000})
  void aSharedBootstrapCountsOnce(int markets) {
    TestDeal index = TestDeal.listed(30, 0.05, 0.4).over(new TestTerm(5, 0.03, 4));
    Job job = TestDeal.job("'copula': 'gaussian'");
    WorkEstimate work = new WorkEstimate();
    double own = 0;
    double each = 0;
    for (int i = 0; i < 3000; i++) {
      Portfolio portfolio = index.quoted(Snapshots.bases(0.2 + 1e-5 * (i % markets))).portfolio();
      WorkEstimate.OfTask cost = WorkEstimate.OfTask.of(job.tasks(portfolio).get(0));
      work.add(cost);
      own += cost.seconds();
      each = cost.costly().get(0).estimatedSeconds();
    }
    assertThat((work.seconds() - own) / each).isCloseTo(markets, withinPercentage(15));
  }
}
