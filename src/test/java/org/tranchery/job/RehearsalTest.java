package org.tranchery.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.RegularTerm;
import org.tranchery.fixture.TestIndex;
import org.tranchery.fixture.TestTape;
import org.tranchery.fixture.TestTerm;
import org.tranchery.job.result.ResultRow;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.share.Parts;
import org.tranchery.share.SharedValues;
import org.tranchery.spark.JavaSerialization;

/** A task whose parts were computed in slices gives the rows of one that ran alone, to the bit. */
class RehearsalTest {
  private static final String RISK = "'risk': {'obligors': true}";

  private static TestIndex index() {
    TestIndex index = new TestIndex(8, 1).holding(1e6, 0, 0.05, 0.7, 1);
    index.maturity = TestIndex.THREE_YEARS;
    index.quotes = TestIndex.skew(null, 0.2, 0.3);
    return index;
  }

  private static Job job(String model, String more) {
    return TestDeal.parse("{'models': [{" + model + "}], " + more + "}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'copula': 'gaussian', 'rho': 0.3, 'price_with': ['auto', 'hermite', 'monte_carlo'], 'paths': 1000",
        "'copula': 'gaussian'",
        "'copula': 'base_correlation'"
      })
  void ofADatedDealWithRiskAndAScenario(String model) {
    Job job = job(model, RISK + ", 'scenarios': [{'name': 's', 'hazard_scale': 2}]");
    check(() -> job.tasks(index().portfolio()));
  }

  @Test
  void ofContinuousLegs() {
    Portfolio deal =
        TestDeal.listed(6, 0.06, 0.4)
            .over(new TestTerm(2, 0.03, 0))
            .holding(0.01, 0, 0.1)
            .portfolio();
    check(() -> job("'copula': 'gaussian', 'rho': 'loadings'", RISK).tasks(deal));
  }

  @Test
  void ofATapeInSectors() {
    Portfolio tape =
        TestTape.synthetic(4, 2, 1).portfolio(new RegularTerm(1, 2), TestTape.tranches(0.05));
    check(() -> job("'copula': 'gaussian', 'rho': 0.1, 'sector_rho': 0.1", RISK).tasks(tape));
  }

  @Test
  void ofAMove() {
    TestIndex later = index();
    later.asOf = later.asOf.plusDays(3);
    later.spreadScale = 1.2;
    Job job = TestDeal.job("'copula': 'gaussian', 'rho': 0.3");
    check(
        () ->
            job.moveTasks(
                TestIndex.TODAY,
                later.asOf,
                index().portfolio(),
                later.portfolio(),
                new SharedValues()));
  }

  /** Each slice has new tasks, as it would on an executor. */
  private static void check(Supplier<List<Task>> tasks) {
    for (int i = 0; i < tasks.get().size(); i++) {
      Map<String, byte[]> computed = new HashMap<>();
      Set<String> read = new HashSet<>();
      Function<String, Serializable> known =
          name -> {
            read.add(name);
            return computed.containsKey(name)
                ? JavaSerialization.unpack(computed.get(name), Serializable.class)
                : null;
          };
      if (tasks.get().get(i) instanceof ModelTask task
          && !task.portfolio().market().quotes().isEmpty()) {
        task.rehearse(Task.Stage.FIT, Parts.of(known).slice(0, 1, keeper(computed)));
      }
      Map<String, byte[]> dates = new HashMap<>();
      for (int slice = 0; slice < 3; slice++) {
        tasks
            .get()
            .get(i)
            .rehearse(Task.Stage.DATES, Parts.of(known).slice(slice, 3, keeper(dates)));
      }
      computed.putAll(dates);
      read.clear();
      List<ResultRow> rows = new ArrayList<>();
      tasks.get().get(i).run(Parts.of(known), rows::add);

      assertThat(rows).isNotEmpty().noneMatch(ResultRow.Failure.class::isInstance);
      assertThat(rows).isEqualTo(Outcome.of(List.of(tasks.get().get(i))).rows());
      assertThat(dates).hasSizeGreaterThan(1);
      assertThat(read).containsAll(computed.keySet());
      // Only a further refinement of the legs is left to the task.
      assertThat(read)
          .filteredOn(name -> !computed.containsKey(name))
          .noneMatch(name -> name.matches(".*(blocks|deltas|dates)1/[0-9]+"));
    }
  }

  private static BiConsumer<String, Serializable> keeper(Map<String, byte[]> parts) {
    return (name, value) ->
        assertThat(parts.put(name, JavaSerialization.pack(value))).as(name).isNull();
  }
}
