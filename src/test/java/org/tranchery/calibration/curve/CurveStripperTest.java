package org.tranchery.calibration.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tranchery.check.Refusal;
import org.tranchery.deal.DatedTerm;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.PastDefaults;
import org.tranchery.deal.Pool;
import org.tranchery.fixture.TestIndex;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.CreditQuote;
import org.tranchery.market.CreditQuotes;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.Pillar;
import org.tranchery.market.StrippedCurve;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.pricing.CdsLegs;

class CurveStripperTest {
  private static final LocalDate TODAY = TestIndex.TODAY;
  private static final DiscountCurve DISCOUNT = TestIndex.discount(TODAY, 0.04);
  private final CurveStripper stripper = new CurveStripper(DISCOUNT);

  private static CdsLegs legs(int years) {
    return new CdsLegs(
        new DatedTerm(TODAY, LocalDate.of(2026 + years, 12, 20), BusinessCalendar.WEEKENDS),
        DISCOUNT);
  }

  private static CreditQuotes curve(CreditQuote... points) {
    return new CreditQuotes("acme", TODAY, 0.4, BusinessCalendar.WEEKENDS, List.of(points));
  }

  private static CreditQuote point(int months, CreditQuote.Kind kind, double value) {
    return new CreditQuote(Pillar.ofTenor(months, 0), kind, value, 0, "line " + months);
  }

  @Test
  void everyQuoteIsRepricedAndItsDerivativeIsThatOfStrippingAgain() {
    SplittableRandom random = new SplittableRandom(7);
    for (int trial = 0; trial < 100; trial++) {
      double level = Math.exp(random.nextDouble(-9, -2));
      double slope = random.nextDouble(0.93, 1.1);
      double[] spreads =
          IntStream.range(0, 4).mapToDouble(i -> level * Math.pow(slope, i)).toArray();
      DoubleFunction<StrippedCurve> shifted =
          shift ->
              stripper.strip(
                  TestIndex.curve(
                      "c",
                      TODAY,
                      0.3,
                      Arrays.stream(spreads).map(spread -> spread + shift).toArray()));
      StrippedCurve curve = shifted.apply(0);
      for (int i = 0; i < spreads.length; i++) {
        assertThat(legs(1 + 2 * i).on(curve).upfront(0.3, spreads[i])).isCloseTo(0, within(1e-12));
      }
      double bumped =
          (shifted.apply(1e-5).cumulativeHazard(6) - shifted.apply(-1e-5).cumulativeHazard(6))
              / 2e-5;
      assertThat(stripper.hazardPerSpread(curve).value(6)).isCloseTo(bumped, within(1e-4 * bumped));
    }
  }

  @Test
  void aSpreadOfZeroAndACertainDefaultAreOrdinary() {
    assertThat(stripper.strip(TestIndex.curve("c", TODAY, 0.4, 0, 0)).defaultProbability(9))
        .isZero();
    StrippedCurve doomed =
        stripper.strip(
            curve(
                point(12, CreditQuote.Kind.DEFAULT_PROBABILITY, 0.5),
                point(24, CreditQuote.Kind.DEFAULT_PROBABILITY, 1),
                point(36, CreditQuote.Kind.DEFAULT_PROBABILITY, 1)));
    assertThat(doomed.defaultProbability(1)).isCloseTo(0.5, within(1e-15));
    assertThat(doomed.defaultProbability(1.01)).isOne();
  }

  @Test
  void aFaultNamesTheCurveAndThePoint() {
    CreditQuote.Kind par = CreditQuote.Kind.PAR_SPREAD;
    CreditQuote.Kind probability = CreditQuote.Kind.DEFAULT_PROBABILITY;
    Map<CreditQuotes, String> faults =
        Map.of(
            curve(point(36, par, 0.01), point(12, par, 0.2)),
                "the 3Y point (par_spread 0.01) needs a negative hazard after the 1Y point",
            curve(point(12, probability, 0.2), point(24, probability, 0.1)),
                "the 2Y point (default_probability 0.1) needs a negative hazard",
            curve(point(12, par, 0.01), point(24, par, 5)),
                "the 2Y point (par_spread 5) is higher than any hazard can reprice",
            curve(point(12, CreditQuote.Kind.UPFRONT, 0.7)),
                "is higher than any hazard can reprice",
            curve(point(7, par, 0.01)), "the 7M point (par_spread 0.01) is not a CDS tenor",
            curve(
                    point(12, par, 0.01),
                    new CreditQuote(Pillar.ofDate(LocalDate.of(2027, 12, 20)), par, 0.01, 0, "")),
                "is repeated",
            curve(new CreditQuote(Pillar.ofDate(TODAY), par, 0.01, 0, "")),
                "does not end after 2026-12-18");
    faults.forEach(
        (curve, fault) ->
            assertThatThrownBy(() -> stripper.strip(curve))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll("'acme'", fault));
  }

  @Test
  void theAdjustedSurvivorsRepriceTheIndex() {
    TestIndex index =
        new TestIndex(20, 3)
            .with(deal -> deal.defaults = List.of(new PastDefaults.Name(TestIndex.name(0), TODAY)));
    index.indexSpread = 0.011;
    Portfolio portfolio = index.portfolio();
    ListedPool pool = (ListedPool) portfolio.deal().pool();
    Map.of(1, 0.0055, 3, 0.0077, 5, 0.011)
        .forEach(
            (years, spread) ->
                assertThat(
                        IntStream.range(1, 20)
                            .mapToDouble(
                                i ->
                                    legs(years)
                                        .on(portfolio.market().creditCurves().get(i))
                                        .upfront(pool.recovery(i), spread))
                            .sum())
                    .isCloseTo(0, within(1e-11)));
  }

  @Test
  void aBasisThatCannotBeSolvedIsRefused() {
    Pool pool = new HomogeneousPool(1, 10, 0.4);
    assertThatThrownBy(
            () ->
                IndexBasis.solve(
                    pool,
                    PastDefaults.NONE,
                    List.of(FlatHazard.ofRate(0.01, 1)),
                    TestIndex.curve("cdx", TODAY, 0.4, 0.05, 0.001),
                    DISCOUNT))
        .hasMessageContainingAll("'cdx'", "3Y", "negative basis factor");
    assertThatThrownBy(
            () ->
                IndexBasis.solve(
                    pool,
                    PastDefaults.NONE,
                    List.of(FlatHazard.ofRate(0, 1)),
                    TestIndex.curve("cdx", TODAY, 0.4, 0.05),
                    DISCOUNT))
        .hasMessageContainingAll("'cdx'", "1Y", "stay below");
  }
}
