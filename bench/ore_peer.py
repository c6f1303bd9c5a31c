"""An index day under stochastic recovery in ORE, through the XML that describes its markets and trades."""

from collections.abc import Iterable

import ORE
from problems import INDEX, Array
from timing import Measurement, measure
from workspace import WORK

# These keep every upfront within 1e-4 of that of 100 steps and 200 buckets. 36 steps do not, nor do 50 buckets.
STEPS = 40
BUCKETS = 64

NAMES = [f"N{100 + i}" for i in range(len(INDEX.par_spreads))]
QUALIFIER = "RED:SYNTHETIC"  # ORE takes an id in the form of a RED code for an index.
INDEX_CURVE = f"{QUALIFIER}_5Y"
DISCOUNT = "Yield/USD/ois"
POOL_NOTIONAL = 1e9
# The index's quote is a par spread, so it is also the coupon at which ORE adjusts the names.
INDEX_TERMS = {"StartDate": "2026-09-20", "IndexTerm": "5Y", "RunningSpread": INDEX.index_spreads[INDEX.maturity]}
FIRST_ACCRUAL = "2026-12-20"
ERRORS_ONLY = 7  # The log mask of alerts, critical errors and errors.


def _xml(tag: str, *children: str, attributes: str = "", **leaves: object) -> str:
    inside = [f"<{leaf}>{value}</{leaf}>" for leaf, value in leaves.items()]
    return f"<{tag} {attributes}>{''.join([*inside, *children])}</{tag}>"


def _list(tag: str, values: Iterable[object]) -> str:
    return "".join(f"<{tag}>{value}</{tag}>" for value in values)


def _spreads() -> dict[str, dict[str, float]]:
    """By curve, then by the quote's id."""
    tenor_of = {end: tenor for tenor, end in INDEX.tenors.items()}
    curves = {
        name: dict(zip(INDEX.tenors, row, strict=True)) for name, row in zip(NAMES, INDEX.par_spreads, strict=True)
    }
    curves[INDEX_CURVE] = {tenor_of[end]: spread for end, spread in INDEX.index_spreads.items()}
    return {
        curve: {f"CDS/CREDIT_SPREAD/{curve}/SNRFOR/USD/{tenor}": spread for tenor, spread in points.items()}
        for curve, points in curves.items()
    }


SPREADS = _spreads()
FACTORS = {f"DISCOUNT/RATE/USD/ois/{end}": factor for end, factor in INDEX.discount_factors.items()}


def _recovery_id(curve: str) -> str:
    return f"RECOVERY_RATE/RATE/{curve}/SNRFOR/USD"


def _quotes() -> list[str]:
    quotes = FACTORS | {
        f"INDEX_CDS_TRANCHE/BASE_CORRELATION/skew/5Y/{k}": rho for k, rho in INDEX.base_correlations.items()
    }
    for curve, spreads in SPREADS.items():
        quotes |= spreads | {_recovery_id(curve): INDEX.recovery}
    return [f"{INDEX.as_of} {name} {value}" for name, value in quotes.items()]


def _conventions() -> str:
    cds = _xml(
        "CDS",
        Id="cds",
        SettlementDays=1,
        Calendar="WeekendsOnly",
        Frequency="Quarterly",
        PaymentConvention="Following",
        Rule="CDS2015",
        DayCounter="A360",
        SettlesAccrual="true",
        PaysAtDefaultTime="true",
        LastPeriodDayCounter="A360 (Incl Last)",
    )
    return _xml("Conventions", cds)


def _curves() -> str:
    discount = _xml(
        "YieldCurve",
        CurveId="ois",
        CurveDescription="",
        Currency="USD",
        DiscountCurve="ois",
        Segments=_xml("Direct", Type="Discount", Quotes=_list("Quote", FACTORS)),
    )
    credit = [
        _xml(
            "DefaultCurve",
            *(_xml(tag, str(value)) for tag, value in INDEX_TERMS.items() if curve == INDEX_CURVE),
            CurveId=curve,
            CurveDescription="",
            Currency="USD",
            Type="SpreadCDS",
            DiscountCurve=DISCOUNT,
            DayCounter="A365",
            RecoveryRate=_recovery_id(curve),
            Quotes=_list("Quote", spreads),
            Conventions="cds",
        )
        for curve, spreads in SPREADS.items()
    ]
    skew = _xml(
        "BaseCorrelation",
        CurveId="skew",
        CurveDescription="",
        Terms="5Y",
        DetachmentPoints=",".join(map(str, INDEX.base_correlations)),
        SettlementDays=0,
        Calendar="WeekendsOnly",
        BusinessDayConvention="Unadjusted",
        DayCounter="A365",
        Extrapolate="true",
    )
    return _xml("CurveConfiguration", YieldCurves=discount, DefaultCurves="".join(credit), BaseCorrelations=skew)


def _market() -> str:
    default = 'id="default"'
    credit = [_xml("DefaultCurve", f"Default/USD/{curve}", attributes=f'name="{curve}"') for curve in SPREADS]
    skew = _xml("BaseCorrelation", "BaseCorrelation/skew", attributes=f'name="{QUALIFIER}"')
    return _xml(
        "TodaysMarket",
        _xml("DiscountingCurves", _xml("DiscountingCurve", DISCOUNT, attributes='currency="USD"'), attributes=default),
        _xml("DefaultCurves", *credit, attributes=default),
        _xml("BaseCorrelations", skew, attributes=default),
    )


def _base_tranche(strike: float) -> str:
    """Protection bought from 0 to a strike. ORE would price any other tranche as two of these."""
    rules = _xml(
        "Rules",
        StartDate=FIRST_ACCRUAL,
        EndDate=INDEX.maturity,
        Tenor="3M",
        Calendar="WeekendsOnly",
        Convention="Following",
        TermConvention="Unadjusted",
        Rule="CDS2015",
    )
    premium = _xml(
        "LegData",
        LegType="Fixed",
        Payer="true",
        Currency="USD",
        Notionals=_list("Notional", [strike * POOL_NOTIONAL]),
        DayCounter="A360",
        PaymentConvention="Following",
        FixedLegData=_xml("Rates", Rate=INDEX.running_spread),
        ScheduleData=rules,
    )
    names = [
        _xml("Name", IssuerId=name, CreditCurveId=name, Notional=POOL_NOTIONAL / len(NAMES), Currency="USD")
        for name in NAMES
    ]
    terms = _xml(
        "CdoData",
        premium,
        Qualifier=QUALIFIER,
        ProtectionStart=INDEX.as_of,
        UpfrontDate=INDEX.settlement,
        UpfrontFee=0,
        AttachmentPoint=0,
        DetachmentPoint=strike,
        BasketData="".join(names),
    )
    envelope = _xml("Envelope", CounterParty="dealer")
    return _xml("Trade", envelope, terms, attributes=f'id="{strike}"', TradeType="SyntheticCDO")


def _engine() -> str:
    def parameters(**values: object) -> str:
        return "".join(_xml("Parameter", str(value), attributes=f'name="{name}"') for name, value in values.items())

    product = _xml(
        "Product",
        attributes='type="SyntheticCDO"',
        Model="GaussCopula",
        ModelParameters=parameters(
            min=-5,
            max=5,
            steps=STEPS,
            useStochasticRecovery="true",
            recoveryRateGrid="0.7,0.4,0.1",
            recoveryRateProbabilities="0.35,0.3,0.35",
        ),
        Engine="Bucketing",
        EngineParameters=parameters(
            buckets=BUCKETS, homogeneousPoolWhenJustified="false", calibrateConstituentCurves="true"
        ),
    )
    return _xml("PricingEngines", product)


def index_day() -> list[Measurement]:
    """The XML is parsed before the clock starts, and only errors are logged. Building the market strips the curves."""
    strikes = INDEX.strikes[1:].tolist()
    inputs = ORE.InputParameters()
    inputs.setAsOfDate(str(INDEX.as_of))
    inputs.setBaseCurrency("USD")
    inputs.setResultsPath(str(WORK))
    inputs.setEntireMarket(True)
    inputs.setAllFixings(True)
    inputs.setBuildFailedTrades(False)
    inputs.setConventions(_conventions())
    inputs.setCurveConfigs(_curves())
    inputs.setTodaysMarketParams(_market())
    inputs.setPricingEngine(_engine())
    inputs.setPortfolio(_xml("Portfolio", *map(_base_tranche, strikes)))
    inputs.insertAnalytic("NPV")
    quotes = ORE.StrVector(_quotes())

    def upfronts() -> Array:
        app = ORE.OREApp(inputs, str(WORK / "ore.log"), ERRORS_ONLY)
        app.run(quotes, ORE.StrVector())
        report = app.getReport("npv")
        column = {report.header(i): i for i in range(report.columns())}
        npv = dict(zip(report.dataAsString(column["TradeId"]), report.dataAsReal(column["NPV"]), strict=True))
        return INDEX.tranches_from([npv[str(k)] / (k * POOL_NOTIONAL) for k in strikes]) / INDEX.settlement_discount

    return [measure(f"ORE, each base tranche once, tuned: {STEPS} steps, {BUCKETS} buckets", upfronts)]
