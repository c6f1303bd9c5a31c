package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tranchery.copula.CopulaFamily.DOUBLE_T;
import static org.tranchery.copula.CopulaFamily.GAUSSIAN;
import static org.tranchery.copula.CopulaFamily.STUDENT_T;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.deal.Tranche;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.fixture.TestTerm;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;
import org.tranchery.market.FlatHazard;
import org.tranchery.portfolio.Portfolio;

/** Every delta against bumping the input and pricing again. */
class DeltasTest {
  private static final TestTerm ANNUAL = new TestTerm(2.5, 0.03, 1);
  private static final double OWN = Double.NaN;

  /** The tolerance is that of the difference quotient, relative to a delta or to 1 if larger. */
  record Case(
      String name,
      List<TestObligor> loans,
      TestTerm term,
      CopulaFamily family,
      double rho,
      Method method,
      double tolerance) {
    @Override
    public String toString() {
      return name + ", " + family.label() + ", rho " + rho + ", " + method.label();
    }

    double[] upfronts(List<TestObligor> changed, double newRho) {
      return Books.upfronts(
          TestPool.listed(changed), term, Books.dependence(family, newRho), method);
    }

    double[] withAll(double probability, double recovery) {
      return upfronts(
          loans.stream().map(loan -> Books.shifted(loan, probability, recovery)).toList(), rho);
    }

    double[] withOne(int index, double probability) {
      List<TestObligor> changed = new ArrayList<>(loans);
      changed.set(index, Books.shifted(loans.get(index), probability, 0));
      return upfronts(changed, rho);
    }
  }

  static Stream<Case> listed() {
    List<TestObligor> round = Books.loans(14, true, 1, 1);
    List<TestObligor> uneven = Books.loans(30, false, 1, 2);
    List<TestObligor> tape = Books.loans(6_000, false, 1, 3);
    List<TestObligor> lumpyTape = new ArrayList<>(tape);
    lumpyTape.set(0, Books.resized(tape.get(0), 900));
    lumpyTape.set(1, Books.resized(tape.get(1), 411.3));
    List<TestObligor> lines = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      TestObligor line = round.get(i % 3);
      lines.add(new TestObligor("o" + (100 + i), line.notional(), line.risk(), line.recovery()));
    }
    List<TestObligor> likely =
        round.stream()
            .map(loan -> Books.shifted(loan, loan.notional() < 3 ? 0.44 : 0.87, 0))
            .toList();
    return Stream.of(
        new Case("round", round, null, GAUSSIAN, 0.3, Method.EXACT, 2e-5),
        new Case("round", round, ANNUAL, DOUBLE_T, 0.3, Method.EXACT, 2e-5),
        new Case("round", round, ANNUAL, STUDENT_T, 0.3, Method.EXACT, 2e-5),
        new Case("round", round, null, GAUSSIAN, 0.97, Method.EXACT, 1e-4),
        new Case("round", round, null, DOUBLE_T, OWN, Method.EXACT, 2e-5),
        new Case("round", round, ANNUAL, CopulaFamily.CLAYTON, 0.15, Method.EXACT, 2e-5),
        new Case("round", round, null, CopulaFamily.CLAYTON, 1.0 / 3, Method.EXACT, 2e-5),
        new Case("round", round, null, CopulaFamily.CLAYTON, 0.8, Method.EXACT, 2e-5),
        new Case("uneven", uneven, null, CopulaFamily.CLAYTON, 0.1, Method.LHP, 1e-4),
        new Case("tape", tape, null, CopulaFamily.CLAYTON, 0.1, Method.AUTO, 1e-4),
        new Case("likely", likely, null, GAUSSIAN, 0.6, Method.EXACT, 2e-5),
        new Case("lines", lines, null, GAUSSIAN, 0.2, Method.EXACT, 2e-5),
        new Case(
            "two factors", Books.loans(14, true, 2, 4), null, GAUSSIAN, OWN, Method.EXACT, 2e-5),
        new Case("uneven", uneven, null, GAUSSIAN, 0.25, Method.EXACT, 1e-4),
        new Case("uneven", uneven, ANNUAL, DOUBLE_T, 0.25, Method.LHP, 1e-4),
        new Case("tape", tape, null, GAUSSIAN, OWN, Method.AUTO, 1e-4),
        new Case("lumpy tape", lumpyTape, null, GAUSSIAN, 0.2, Method.AUTO, 1e-4));
  }

  @ParameterizedTest
  @MethodSource("listed")
  void listedPoolsMatchBumps(Case c) {
    Risk risk =
        Books.risk(TestPool.listed(c.loans), c.term, Books.dependence(c.family, c.rho), c.method);
    List<Risk.OfTranche> tranches = risk.ofTranches();
    assertClose(
        "pd",
        tranches,
        Risk.OfTranche::pdDelta,
        Books.slope(h -> c.withAll(h, 0), 5e-5),
        c.tolerance);
    // A recovery bump must move no large atom across a strike, yet average over the small ones.
    double recoveryBump = c.tolerance < 1e-4 ? 5e-5 : 5e-4;
    assertClose(
        "recovery",
        tranches,
        Risk.OfTranche::recoveryDelta,
        Books.slope(h -> c.withAll(0, h), recoveryBump),
        10 * c.tolerance);
    if (Double.isNaN(c.rho)) {
      assertThat(tranches).allMatch(tranche -> Double.isNaN(tranche.rhoDelta()));
    } else {
      assertClose(
          "rho",
          tranches,
          Risk.OfTranche::rhoDelta,
          Books.slope(h -> c.upfronts(c.loans, c.rho + h), 5e-4),
          c.tolerance);
    }

    double[] unchanged = c.withAll(0, 0);
    for (int index : new int[] {0, c.loans.size() - 1}) {
      List<Risk.OfObligor> rows =
          risk.ofObligors().filter(row -> row.id().equals(c.loans.get(index).id())).toList();
      double[] jumps = c.withOne(index, 1);
      Arrays.setAll(jumps, t -> jumps[t] - unchanged[t]);
      double scale = c.loans.get(index).notional() < 10 && c.loans.size() > 1000 ? 0.02 : 1;
      assertClose("jump", rows, Risk.OfObligor::jumpToDefault, jumps, scale * c.tolerance);
      assertClose(
          "one pd",
          rows,
          Risk.OfObligor::pdDelta,
          Books.slope(h -> c.withOne(index, h), 2e-4),
          scale * c.tolerance);
    }
  }

  /**
   * A homogeneous pool takes differences; the same pool with an empty loan beside it takes the
   * adjoint.
   */
  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, 0.3, 40, EXACT",
    "DOUBLE_T, 0.3, 40, EXACT",
    "STUDENT_T, 0.1, 7, EXACT",
    "CLAYTON, 0.2, 40, EXACT",
    "CLAYTON, 0.2, 40, LHP",
    "GAUSSIAN, 0, 40, EXACT",
    "GAUSSIAN, 1, 40, EXACT",
    "GAUSSIAN, 0.3, 1, EXACT",
    "GAUSSIAN, 0.3, 40, LHP"
  })
  void homogeneousPoolsMatchTheirListedForm(
      CopulaFamily family, double rho, int count, Method method) {
    FlatHazard each = TestPool.probability(0.06);
    TestPool listed =
        TestPool.listed(
            IntStream.rangeClosed(0, count)
                .mapToObj(i -> new TestObligor("o" + (100 + i), i < count ? 1 : 0, each, 0.38))
                .toList());
    Risk expected = Books.risk(listed, ANNUAL, Books.dependence(family, rho), method);
    Risk actual =
        Books.risk(
            TestPool.alike(count, count, each, 0.38),
            ANNUAL,
            Books.dependence(family, rho),
            method);

    List<ToDoubleFunction<Risk.OfTranche>> figures =
        List.of(
            Risk.OfTranche::pdDelta,
            Risk.OfTranche::recoveryDelta,
            Risk.OfTranche::lossProbability,
            Risk.OfTranche::wipeoutProbability,
            tranche -> rho == 1 && Double.isNaN(tranche.rhoDelta()) ? 0 : tranche.rhoDelta());
    for (ToDoubleFunction<Risk.OfTranche> figure : figures) {
      assertClose(
          "figure " + figures.indexOf(figure),
          actual.ofTranches(),
          figure,
          expected.ofTranches().stream().mapToDouble(figure).toArray(),
          2e-5);
    }
    for (ToDoubleFunction<Risk.OfObligor> figure :
        List.<ToDoubleFunction<Risk.OfObligor>>of(
            Risk.OfObligor::pdDelta, Risk.OfObligor::jumpToDefault)) {
      assertClose(
          "obligor",
          actual.ofObligors().toList(),
          figure,
          expected.ofObligors().limit(3).mapToDouble(figure).toArray(),
          1e-5);
    }
    assertThat(actual.atLevel(0.99).var()).isCloseTo(expected.atLevel(0.99).var(), within(2e-6));
    assertThat(actual.atLevel(0.99).es()).isCloseTo(expected.atLevel(0.99).es(), within(1e-5));
  }

  /**
   * Whole-dollar notionals share a unit far too small for a lattice that reaches the largest loss.
   */
  @ParameterizedTest
  @CsvSource({"0, 0.6, 1", "0.6, 1, 0"})
  void aStrikeAtTheLargestLossHasDeltas(double attachment, double detachment, double pdDelta) {
    SplittableRandom random = new SplittableRandom(1);
    List<TestObligor> loans =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    new TestObligor(
                        "o" + i,
                        random.nextInt(900_000, 1_100_000),
                        TestPool.probability(0.05),
                        0.4))
            .toList();
    List<Tranche> book = List.of(new Tranche("t", attachment, detachment, 0));
    Portfolio portfolio = TestPool.listed(loans).portfolio(null, List.of(), book);
    Risk risk =
        Risk.of(
            new Risk.Request(
                portfolio.deal(), portfolio.market(), RecoveryModel.FIXED, book, false, false),
            Dependence.gaussian(0.3));
    assertThat(risk.ofTranches().get(0).pdDelta()).isCloseTo(pdDelta, within(1e-4));
  }

  @Test
  void obligorsThatCannotOrMustDefaultHaveAJumpButNoDelta() {
    List<TestObligor> loans = new ArrayList<>(Books.loans(10, true, 0, 5));
    loans.set(0, new TestObligor("never", 2, TestPool.probability(0), 0.5));
    loans.set(1, new TestObligor("sure", 1, TestPool.probability(1), 0.75));
    loans.set(2, new TestObligor("whole", 3, TestPool.probability(0.2), 1));
    for (double rho : new double[] {0.3, 1}) {
      Case c = new Case("edges", loans, null, GAUSSIAN, rho, Method.EXACT, 1e-6);
      Risk risk =
          Books.risk(TestPool.listed(loans), null, Books.dependence(GAUSSIAN, rho), Method.EXACT);
      double[] unchanged = c.withAll(0, 0);
      for (int index = 0; index < loans.size(); index++) {
        String id = loans.get(index).id();
        List<Risk.OfObligor> rows = risk.ofObligors().filter(row -> row.id().equals(id)).toList();
        double[] jumps = c.withOne(index, 1);
        Arrays.setAll(jumps, t -> jumps[t] - unchanged[t]);
        assertClose(id, rows, Risk.OfObligor::jumpToDefault, jumps, c.tolerance);
        assertThat(Double.isNaN(rows.get(0).pdDelta())).isEqualTo(index < 2);
      }
      assertThat(risk.ofTranches().get(0).warning())
          .contains("leaves out 2 of the obligors")
          .contains("2");
    }
  }

  private static <T> void assertClose(
      String what, List<T> rows, ToDoubleFunction<T> figure, double[] expected, double tolerance) {
    assertThat(rows).hasSameSizeAs(expected);
    for (int t = 0; t < expected.length; t++) {
      assertThat(figure.applyAsDouble(rows.get(t)))
          .as("%s of tranche %d", what, t)
          .isCloseTo(expected[t], within(tolerance * Math.max(1, Math.abs(expected[t]))));
    }
  }
}
