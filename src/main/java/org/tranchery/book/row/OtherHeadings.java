package org.tranchery.book.row;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.tranchery.table.text.CellText;

/** What servicers, trustees and desks call the input columns. */
public final class OtherHeadings {
  public static final int NO_MATCH = Integer.MAX_VALUE;

  private static final String NUMBER =
      "(id|identifier|no|nr|num|number|nummer|ref|reference|code|key)";
  private static final String ID = "(" + NUMBER + "|name)?";
  private static final String PD =
      "pd|prob(ability)?(of)?default|defaultprob(ability)?|defaultrate";
  private static final String YEAR = "annual|1y|oneyear|12m|pa$";

  /** A unit, a currency, or a remark in brackets. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "\\([^)]*\\)|\\[[^]]*]|\\b(in )?(pct|percent|bps?|eur|usd|gbp|chf|jpy|000s?|k|mn|mm)\\b");

  /** Patterns of a heading in lower case and without spaces, the surest first. */
  private static final Map<InputColumn, List<Pattern>> PATTERNS =
      Map.ofEntries(
          names(
              InputColumn.AS_OF,
              "(asof|asat|valuation|reporting|report|cutoff|poolcutoff|datacutoff|cob|business|snapshot|quote)(date)?|stichtag",
              "date"),
          names(
              InputColumn.PORTFOLIO_ID,
              "(portfolio|deal|pool|transaction|securitisation|securitization)" + ID),
          names(InputColumn.MARKET_ID, "(market|index)" + ID),
          names(
              InputColumn.OBLIGOR_ID,
              "(new|original)?(obligor|borrower|customer|cust|client|debtor|counterparty|cpty|issuer|kunde|kunden|kreditnehmer|schuldner|emprunteur)"
                  + NUMBER,
              "(obligor|borrower|customer|client|debtor|counterparty|issuer|company|(reference)?entity)(name)?|name|ticker"),
          names(
              InputColumn.LOAN_ID,
              "(loan|facility|account|acct|contract|asset|darlehen|darlehens|kredit|konto|pret)"
                  + ID
                  + "|(new|original)?(underlying)?exposure"
                  + NUMBER,
              "id"),
          names(InputColumn.TRANCHE_ID, "(tranche|class|note)" + ID),
          names(
              InputColumn.NOTIONAL,
              "(current|curr|cur|outstanding|remaining|unpaid|closing)+(loan|principal)*(balance|bal|principal|amount|amt|notional|exposure)|(balance|principal|amount)outstanding|upb|restschuld|capitalrestantdu|crd",
              "(loan|principal|pool)?(balance|bal)|outstanding|exposure(atdefault|amount)?|ead|notional(amount)?|saldo|encours",
              "(loan)?amount|principal|par(amount|value)?|face(amount|value)?|nominal|size"),
          names(
              InputColumn.OBLIGOR_COUNT,
              "(number|no|num|count)(of)?(obligors|loans|names|borrowers)|(obligor|loan|name|borrower)(s|count)"),
          names(
              InputColumn.ANNUAL_DEFAULT_PROBABILITY,
              ".*(" + PD + ").*(" + YEAR + ").*|.*(" + YEAR + ").*(" + PD + ").*",
              "(internal|bank|bankinternal|ttc|pit|basel|obligor|borrower)?("
                  + PD
                  + ")(estimate|ttc|pit)?"),
          names(
              InputColumn.DEFAULT_PROBABILITY,
              "(cumulative|cum|lifetime)(" + PD + ")|(" + PD + ")(cumulative|cum|lifetime)",
              PD),
          names(InputColumn.HAZARD_RATE, "(hazard|(default)?intensity)(rate)?"),
          names(
              InputColumn.CURVE_ID,
              "(credit|discount)?curve" + ID,
              "(current|internal|bank|obligor|borrower|credit|risk)*(rating|grade)(class|band|grade)?"),
          names(InputColumn.RECOVERY, "(expected|assumed)?(recovery|recov|rr)(rate|assumption)?"),
          names(
              InputColumn.LGD,
              "(bank|internal|expected|downturn)*(lgd|lossgivendefault|(loss)?severity)(estimate|rate)?"),
          names(
              InputColumn.TERM_MONTHS,
              "(remaining|rem|residual)(loan)?(term|tenor|maturity|life|months|years)(tomaturity)?(in)?(months|mths|mos|m|years|yrs)?|(months|years|term)(remaining|left|tomaturity)|restlaufzeit|dureerestante"),
          names(
              InputColumn.MATURITY,
              "(final|legal|loan|current|scheduled)*(maturity|mat|expiry)(date|dt)?|enddate|falligkeit|(datede?)?echeance"),
          names(
              InputColumn.AMORTISATION,
              "(amorti[sz]ation|amort|(principal)?repayment|redemption)(type|method|profile|style|code)?|tilgungsart"),
          names(
              InputColumn.COUPON,
              "(current|loan|gross|allin|nominal)*(interest|int|note|coupon)(rate)?|zins(satz)?|taux",
              "(current)?rate"),
          names(InputColumn.PREPAYMENT_RATE, "(annual)?(cpr|prepay(ment)?(rate|speed)?)"),
          names(
              InputColumn.SECTOR,
              "(industry|sector)+(name|code|group)?|branche|secteur",
              "(nace|sic|naics|gics)(industry|sector)?(code|section)?"),
          names(InputColumn.DEFAULT_DATE, "defaultdate|dateofdefault"),
          names(InputColumn.HORIZON_YEARS, "(horizon|term|tenor)(in)?(years|yrs|months)?"),
          names(InputColumn.DISCOUNT_RATE, "(discount|riskfree|interest)(rate)?"),
          names(
              InputColumn.ATTACHMENT,
              "(attach(ment)?|att)(point|pt)?|ap|lower(strike|bound)?|subordination|creditenhancement"),
          names(
              InputColumn.DETACHMENT,
              "(detach(ment)?|det)(point|pt)?|dp|upper(strike|bound)?",
              "strike"),
          names(InputColumn.BASE_CORRELATION, "basecorr(el(ation)?)?"),
          names(InputColumn.COMPOUND_CORRELATION, "(compound|implied)corr(el(ation)?)?"),
          names(
              InputColumn.RUNNING_SPREAD,
              "(running|fixed)(spread|coupon)?|coupon",
              "spread|premium|margin"),
          names(InputColumn.UPFRONT, "(points)?upfront(fee)?|points|puf"),
          names(InputColumn.POSITION, "position(size)?|(traded|held)notional"),
          names(InputColumn.BOOK, "(trading)?book" + ID + "|desk"),
          names(InputColumn.TENOR, "tenor|term|pillar"),
          names(InputColumn.PAR_SPREAD, "(par|cds|mid)?spread"),
          names(InputColumn.ZERO_RATE, "(zero|spot)(coupon)?(rate)?|rate"),
          names(InputColumn.DISCOUNT_FACTOR, "discountfactor|df"));

  private OtherHeadings() {}

  /** 0 for the column's own name, and more the less sure the match; or {@link #NO_MATCH}. */
  public static int rank(String heading, InputColumn column) {
    String words = StringUtils.stripAccents(heading).toLowerCase(Locale.ROOT).replace('_', ' ');
    String whole = words.replaceAll("[^a-z0-9]", "");
    String bare = ASIDE.matcher(words).replaceAll("").replaceAll("[^a-z0-9]", "");
    if (bare.equals(CellText.headingKey(column.label()))) {
      return 0;
    }
    List<Pattern> patterns = PATTERNS.getOrDefault(column, List.of());
    for (int i = 0; i < patterns.size(); i++) {
      if (patterns.get(i).matcher(bare).matches() || patterns.get(i).matcher(whole).matches()) {
        return i + 1;
      }
    }
    return NO_MATCH;
  }

  private static Map.Entry<InputColumn, List<Pattern>> names(
      InputColumn column, String... patterns) {
    return Map.entry(column, Stream.of(patterns).map(Pattern::compile).toList());
  }
}
