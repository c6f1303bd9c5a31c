package org.tranchery.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tranchery.deal.PastDefaults;
import org.tranchery.fixture.TestIndex;
import org.tranchery.job.result.ResultRow;

/** Every delta against a bump of the real input, on deals drawn from seeds. */
class HedgeFiguresTest {
  private static final String KREKEL = "\"recovery\": \"krekel\",";

  private static String keys(String options) {
    return (options.contains("krekel") ? KREKEL : "")
        + (options.contains("lhp") ? "\"method\": \"lhp\"," : "")
        + (options.contains("linear") ? "\"interpolation\": \"correlation\"," : "")
        + (options.contains("concave") ? "\"interpolation\": \"loss\"," : "");
  }

  private static void assertAgreeUnwarned(List<HedgeCase.Comparison> comparisons) {
    assertThat(comparisons)
        .isNotEmpty()
        .allMatch(each -> each.gap() <= 1 && each.warning() == null);
  }

  @ParameterizedTest
  @CsvSource({
    "1, HOMOGENEOUS, 125, false, student_t, fixed",
    "2, HOMOGENEOUS, 125, true, base_correlation, concave",
    "3, HOMOGENEOUS, 40, false, gaussian, krekel",
    "4, ROUND, 8, true, gaussian, krekel",
    "5, ROUND, 24, true, base_correlation, linear",
    "6, ROUND, 8, false, double_t, krekel",
    "7, ROUND, 15, false, gaussian, krekel lhp",
    "8, UNEQUAL, 15, false, clayton, fixed",
    "9, NEARLY_EQUAL, 40, false, gaussian, fixed",
    "10, AMORTISING, 12, false, gaussian, fixed",
    "11, AMORTISING, 4, true, gaussian, krekel"
  })
  void deltasAgreeWithBumps(
      long seed, HedgeCase.Names names, int size, boolean isDated, String copula, String options) {
    assertAgreeUnwarned(new HedgeCase(seed, names, size, isDated, copula, keys(options)).compare());
  }

  @Tag("slow")
  @Test
  void everyDeltaAgreesOrIsWarned() {
    SplittableRandom random = new SplittableRandom(16);
    List<String> copulas =
        List.of("gaussian", "double_t", "student_t", "clayton", "base_correlation");
    List<String> options = List.of("", "krekel", "linear", "concave", "lhp", "krekel concave");
    List<HedgeCase.Names> kinds = List.of(HedgeCase.Names.values());
    List<HedgeCase.Comparison> all = new ArrayList<>();
    Predicate<HedgeCase.Comparison> agreesOrWarns =
        each -> each.gap() <= 1 || each.warning() != null;
    for (int draw = 0; draw < 10; draw++) {
      HedgeCase drawn =
          new HedgeCase(
              random.nextLong(),
              kinds.get(random.nextInt(kinds.size())),
              random.nextInt(4, 13),
              draw % copulas.size() == 0,
              copulas.get(draw % copulas.size()),
              keys(options.get(draw % options.size())));
      List<HedgeCase.Comparison> found = drawn.compare();
      // A price steps by some 1e-6 where its lattice changes, and a bump may span such a step.
      if (!found.stream().allMatch(agreesOrWarns)) {
        found = drawn.compare(0.1);
      }
      assertThat(found).as("%s", drawn).allMatch(agreesOrWarns);
      all.addAll(found);
    }
    assertThat(all.stream().filter(each -> each.warning() == null).count())
        .isGreaterThan(all.size() / 2);
  }

  @ParameterizedTest
  @CsvSource({"HOMOGENEOUS, 12, false", "UNEQUAL, 4, true", "AMORTISING, 4, false"})
  void theRecoveryDeltaMovesTheLevelsAndTheWriteDown(
      HedgeCase.Names names, int size, boolean isDated) {
    assertAgreeUnwarned(
        new HedgeCase(1, names, size, isDated, "gaussian", KREKEL).compareRecoveries(1e-5));
  }

  @Test
  void anApproximateMethodSaysWhoseDeltasTheyAre() {
    assertThat(
            new HedgeCase(
                    1, HedgeCase.Names.ROUND, 10, false, "gaussian", "\"method\": \"normal\",")
                .compare())
        .anyMatch(each -> each.gap() > 1)
        .allMatch(each -> each.warning().contains("deltas are those of the exact price"));
  }

  @Test
  void impliedCorrelationsThatAreHeldAreWarnedWhereABumpDiffers() {
    List<HedgeCase.Comparison> found =
        new HedgeCase(6, HedgeCase.Names.ROUND, 30, false, "base_correlation", keys("concave"))
            .compare();
    assertThat(found)
        .filteredOn(each -> each.gap() > 1)
        .isNotEmpty()
        .allMatch(
            each ->
                each.figure().startsWith("rho_delta")
                    && each.warning().contains("hold the base correlations"));
  }

  /** The tranches add up to the index, so their hedges add up to one index. */
  @Test
  void aCapitalStructureIsHedgedByItsOwnNotionalOfTheIndex() {
    double[] points = {0, 0.03, 0.07, 0.15, 0.7, 1};
    TestIndex index = new TestIndex(8, 3).holding(1, points);
    List<ResultRow.TrancheRisk> risks =
        index
            .run(
                "{'models': [{'copula': 'gaussian', 'rho': 0.6, 'recovery': 'krekel'}], 'risk': {}}")
            .results(ResultRow.TrancheRisk.class);
    assertThat(
            risks.stream()
                .mapToDouble(risk -> risk.indexDelta() * (risk.detachment() - risk.attachment()))
                .sum())
        .isCloseTo(1, within(1e-6));
  }

  @Test
  void aTrancheThatIsGoneHasNoRisk() {
    TestIndex index =
        new TestIndex(10, 3)
            .holding(1, 0, 0.03, 1)
            .with(
                deal ->
                    deal.defaults =
                        List.of(new PastDefaults.Name(TestIndex.name(0), TestIndex.TODAY)));
    ResultRow.TrancheRisk gone =
        index
            .run("{'models': [{'copula': 'gaussian', 'rho': 0.3}], 'risk': {}}")
            .results(ResultRow.TrancheRisk.class)
            .get(0);
    assertThat(List.of(gone.detachment(), gone.cs01(), gone.indexDelta()))
        .containsExactly(0.03, 0.0, 0.0);
    assertThat(gone.lossProbability()).isNull();
    assertThat(gone.warning()).contains("nothing is outstanding");
  }
}
