package org.tranchery.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.opengamma.strata.basics.ReferenceData;
import com.opengamma.strata.basics.StandardId;
import com.opengamma.strata.basics.currency.Currency;
import com.opengamma.strata.basics.date.DayCounts;
import com.opengamma.strata.basics.date.HolidayCalendarIds;
import com.opengamma.strata.basics.schedule.Frequency;
import com.opengamma.strata.collect.array.DoubleArray;
import com.opengamma.strata.collect.tuple.Pair;
import com.opengamma.strata.market.curve.CurveName;
import com.opengamma.strata.pricer.common.PriceType;
import com.opengamma.strata.pricer.credit.ConstantRecoveryRates;
import com.opengamma.strata.pricer.credit.CreditRatesProvider;
import com.opengamma.strata.pricer.credit.ImmutableCreditRatesProvider;
import com.opengamma.strata.pricer.credit.IsdaCdsProductPricer;
import com.opengamma.strata.pricer.credit.IsdaCreditDiscountFactors;
import com.opengamma.strata.pricer.credit.LegalEntitySurvivalProbabilities;
import com.opengamma.strata.product.common.BuySell;
import com.opengamma.strata.product.credit.Cds;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.deal.DatedTerm;
import org.tranchery.fixture.TestIndex;
import org.tranchery.fixture.TestTape;
import org.tranchery.market.BusinessCalendar;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.HazardCurve;
import org.tranchery.market.LogLinearDiscount;
import org.tranchery.market.MarketData;
import org.tranchery.market.PiecewiseLinear;
import org.tranchery.math.Vectors;
import org.tranchery.portfolio.Portfolio;

class IsdaLegsTest {
  private static final double[] HAZARD_TIMES = {0.4, 1.3, 2.9, 6};

  private static HazardCurve hazards(double scale) {
    return new HazardCurve(
        new PiecewiseLinear(
            HAZARD_TIMES, new double[] {0.5 * scale, 1.4 * scale, 0.9 * scale, 2 * scale}));
  }

  /**
   * A weekday, a coupon date and the days around it, a roll date, both days of a weekend, and the
   * last days of the deal.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-12-18",
        "2026-12-19",
        "2026-12-20",
        "2026-12-21",
        "2026-12-22",
        "2027-03-19",
        "2027-03-20",
        "2027-09-19",
        "2027-09-20",
        "2028-02-29",
        "2031-09-22",
        "2031-12-10",
        "2031-12-18"
      })
  void aCdsAgreesWithStrata(LocalDate asOf) {
    DatedTerm term = new DatedTerm(asOf, TestIndex.FIVE_YEARS, BusinessCalendar.WEEKENDS);
    for (double scale : new double[] {0.002, 0.03, 0.4}) {
      for (double rate : new double[] {-0.01, 0.05}) {
        LogLinearDiscount discount = (LogLinearDiscount) TestIndex.discount(asOf, rate);
        assertThat(new CdsLegs(term, discount).on(hazards(scale)).upfront(0.4, 0.05))
            .isCloseTo(strata(term, discount, hazards(scale)), within(2e-7));
      }
    }
  }

  private static double strata(DatedTerm term, LogLinearDiscount discount, HazardCurve curve) {
    StandardId name = StandardId.of("test", "name");
    ReferenceData calendars = ReferenceData.standard();
    Cds cds =
        Cds.of(
            BuySell.BUY,
            name,
            Currency.USD,
            1,
            LocalDate.of(2026, 6, 20),
            term.maturity(),
            Frequency.P3M,
            HolidayCalendarIds.SAT_SUN,
            0.05);
    CreditRatesProvider market =
        ImmutableCreditRatesProvider.builder()
            .valuationDate(term.asOf())
            .discountCurves(
                Map.of(Currency.USD, zeroRates(term.asOf(), "discount", discount.forwards())))
            .creditCurves(
                Map.of(
                    Pair.of(name, Currency.USD),
                    LegalEntitySurvivalProbabilities.of(
                        name, zeroRates(term.asOf(), "credit", curve.hazards()))))
            .recoveryRateCurves(Map.of(name, ConstantRecoveryRates.of(name, term.asOf(), 0.4)))
            .build();
    LocalDate settlement = cds.getSettlementDateOffset().adjust(term.asOf(), calendars);
    return IsdaCdsProductPricer.DEFAULT.price(
        cds.resolve(calendars), market, settlement, PriceType.CLEAN, calendars);
  }

  private static IsdaCreditDiscountFactors zeroRates(
      LocalDate asOf, String name, PiecewiseLinear curve) {
    DoubleArray times = DoubleArray.copyOf(curve.times());
    return IsdaCreditDiscountFactors.of(
        Currency.USD,
        asOf,
        CurveName.of(name),
        times,
        times.map(time -> curve.value(time) / time),
        DayCounts.ACT_365F);
  }

  /** The weights on a few dates against the closed form, on random dates, maturities and curves. */
  @Test
  void aTranchesLegsIntegrateOneNamesDefaultProbability() {
    SplittableRandom random = new SplittableRandom(13);
    for (int trial = 0; trial < 300; trial++) {
      LocalDate asOf = TestIndex.TODAY.plusDays(random.nextInt(800));
      DatedTerm term =
          new DatedTerm(
              asOf,
              asOf.plusDays((long) Math.exp(random.nextDouble(0, 9))),
              BusinessCalendar.WEEKENDS);
      DiscountCurve discount = TestIndex.discount(asOf, random.nextDouble(-0.02, 0.1));
      HazardCurve curve = hazards(random.nextDouble(0, 0.15));
      Legs legs =
          new LegTerms(
                  term,
                  discount,
                  Arrays.stream(curve.knots()).filter(knot -> knot < term.horizonYears()).toArray(),
                  false)
              .legs(1);
      double[] defaulted = Arrays.stream(legs.times()).map(curve::defaultProbability).toArray();
      CdsLegs.Values exact = new CdsLegs(term, discount).on(curve);
      assertThat(Vectors.dot(legs.protectionWeights(), defaulted))
          .isCloseTo(exact.protection(), within(1e-7));
      assertThat(legs.fullAnnuity() - Vectors.dot(legs.annuityWeights(), defaulted))
          .isCloseTo(exact.annuity(), within(1e-6));
    }
  }

  /** A certain default is a jump, today or after a knot, and a high hazard is nearly one. */
  @ParameterizedTest
  @CsvSource({"0,1e9", "0,300", "0,20", "0,3", "1.3,1e9", "1.3,40"})
  void theLegsOfALoanPoolFollowASuddenDefault(double from, double hazard) {
    DatedTerm term =
        new DatedTerm(TestIndex.TODAY, TestIndex.FIVE_YEARS, BusinessCalendar.WEEKENDS);
    Portfolio tape = TestTape.synthetic(1, 0, 1).portfolio(term, TestTape.TRANCHES);
    DiscountCurve discount = tape.market().discountCurve();
    HazardCurve curve =
        new HazardCurve(
            from == 0
                ? new PiecewiseLinear(new double[] {1}, new double[] {hazard})
                : new PiecewiseLinear(new double[] {from, 9}, new double[] {0.01, hazard}));
    LegTerms terms =
        LegTerms.of(tape.deal(), new MarketData("m", List.of(curve), discount, List.of()));
    assertThat(terms.amortises()).isTrue();
    Legs legs = terms.legs();
    double[] defaulted = Arrays.stream(legs.times()).map(curve::defaultProbability).toArray();
    CdsLegs.Values exact = new CdsLegs(term, discount).on(curve);
    assertThat(Vectors.dot(legs.protectionWeights(), defaulted))
        .isCloseTo(exact.protection(), within(5e-6));
    assertThat(legs.fullAnnuity() - Vectors.dot(legs.annuityWeights(), defaulted))
        .isCloseTo(exact.annuity(), within(5e-5));
  }
}
