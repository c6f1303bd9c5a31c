package org.tranchery.calibration.skew;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tranchery.check.Refusal;
import org.tranchery.deal.Deal;
import org.tranchery.deal.PastLosses;
import org.tranchery.deal.Tranche;
import org.tranchery.loss.BaseTranches;
import org.tranchery.market.MarketData;
import org.tranchery.market.Quote;
import org.tranchery.text.Numerals;

/**
 * A market's quotes in order of seniority, each linked to the quote that detaches where it
 * attaches. They have remaining strikes, and those that past defaults have wiped out are left out.
 */
public final class QuotedTranches {
  /** The quote attaches at zero. */
  public static final int AT_ZERO = -1;

  /** No quote detaches where this one attaches. */
  static final int GAP = -2;

  /** Several quotes detach where this one attaches. */
  static final int OVERLAP = -3;

  /** Points this close are one point that was rounded in two ways. */
  static final double SAME_POINT = 1e-9;

  private final List<Quote> originals;
  private final List<Quote> quotes;

  private final int[] below;
  private final double[] narrowest;
  private final BaseTranches baseTranches;
  private final double sharpness;

  /** Refuses quotes that no request could use. */
  public QuotedTranches(Deal deal, MarketData market) {
    this(deal, market, 1);
  }

  /** Engines are asked for {@code sharpness} times their usual accuracy on these tranches. */
  public QuotedTranches(Deal deal, MarketData market, double sharpness) {
    this.sharpness = sharpness;
    PastLosses past = deal.past();
    originals =
        market.quotes().stream()
            .filter(quote -> past.outstanding(quote.attachment(), quote.detachment()) > 0)
            .toList();
    quotes =
        originals.stream()
            .map(
                quote ->
                    quote.withSpan(
                        past.remainingStrike(quote.attachment()),
                        past.remainingStrike(quote.detachment())))
            .toList();
    below = new int[quotes.size()];
    narrowest = new double[quotes.size()];
    for (int i = 0; i < below.length; i++) {
      Quote quote = quotes.get(i);
      if (quote.kind() == Quote.Kind.SPREAD && deal.term() == null) {
        throw refusal(
            "the "
                + name(i)
                + " quote is a running_spread, which needs time, but the portfolio has"
                + " no horizon_years; set it, or quote a price or a correlation",
            i);
      }
      below[i] = quote.attachment() == 0 ? AT_ZERO : GAP;
      narrowest[i] = quote.width();
      for (int j = 0; j < i; j++) {
        if (spans(j, quote.attachment(), quote.detachment())) {
          throw refusal("the " + name(i) + " tranche is quoted twice", j, i);
        }
        if (below[i] != AT_ZERO && isSame(quotes.get(j).detachment(), quote.attachment())) {
          below[i] = below[i] == GAP ? j : OVERLAP;
          narrowest[j] = Math.min(narrowest[j], quote.width());
        }
      }
    }
    baseTranches =
        BaseTranches.of(quotes.stream().map(quote -> tranche(quote)).toList()).sharpened(sharpness);
  }

  private static Tranche tranche(Quote quote) {
    return new Tranche("", quote.attachment(), quote.detachment(), quote.runningSpread());
  }

  static boolean isSame(double a, double b) {
    return Math.abs(a - b) <= SAME_POINT;
  }

  boolean spans(int index, double attachment, double detachment) {
    Quote quote = quotes.get(index);
    return isSame(quote.attachment(), attachment) && isSame(quote.detachment(), detachment);
  }

  public int size() {
    return below.length;
  }

  public Quote quote(int index) {
    return quotes.get(index);
  }

  /** As the market gave it, on the original capital structure. */
  public Quote original(int index) {
    return originals.get(index);
  }

  /** For example {@code 3-6%}. */
  public String name(int index) {
    return Numerals.span(original(index).attachment(), original(index).detachment());
  }

  double sharpness() {
    return sharpness;
  }

  boolean hasPremium() {
    return quotes.stream().anyMatch(quote -> quote.runningSpread() > 0);
  }

  /** One quoted tranche alone. */
  public BaseTranches baseTranches(int index) {
    return BaseTranches.of(List.of(tranche(quotes.get(index)))).sharpened(sharpness);
  }

  public BaseTranches baseTranches() {
    return baseTranches;
  }

  /**
   * The quote that detaches where this one attaches, or {@link #AT_ZERO}; negative too for a gap or
   * overlap.
   */
  public int below(int index) {
    return below[index];
  }

  /** A quote's base tranche, to the accuracy that the tranches on both sides of it need. */
  public BaseTranches baseTranche(int index) {
    return BaseTranches.base(quotes.get(index).detachment(), narrowest[index]).sharpened(sharpness);
  }

  /** Refuses a gap or overlap below a quote; {@code need} says what that breaks. */
  public void requireTrancheBelow(int index, String need) {
    if (below[index] >= AT_ZERO) {
      return;
    }
    double attachment = quotes.get(index).attachment();
    String point = Numerals.percent(original(index).attachment());
    if (below[index] == OVERLAP) {
      int[] rows =
          IntStream.rangeClosed(0, index)
              .filter(j -> j == index || isSame(quotes.get(j).detachment(), attachment))
              .toArray();
      throw refusal(
          "quotes overlap: several detach at "
              + point
              + ", where the "
              + name(index)
              + " quote attaches, and "
              + need,
          rows);
    }
    if (index == 0) {
      throw refusal(
          "there is a gap below the " + name(0) + " quote: none starts at 0, and " + need, 0);
    }
    String fault = quotes.get(index - 1).detachment() > attachment ? "overlap" : "leave a gap";
    throw refusal(
        "the "
            + name(index - 1)
            + " and "
            + name(index)
            + " quotes "
            + fault
            + ": none detaches at "
            + point
            + ", and "
            + need,
        index - 1,
        index);
  }

  /** Refuses two quotes with one detachment, which would give two points of a curve at once. */
  void requireDistinctDetachments(String need) {
    for (int i = 1; i < size(); i++) {
      if (isSame(quotes.get(i - 1).detachment(), quotes.get(i).detachment())) {
        throw refusal(
            "the " + name(i - 1) + " and " + name(i) + " quotes overlap, and " + need, i - 1, i);
      }
    }
  }

  private Refusal refusal(String message, int... rows) {
    String sources =
        Arrays.stream(rows)
            .mapToObj(row -> quotes.get(row).source())
            .distinct()
            .collect(Collectors.joining("; "));
    return new Refusal(Refusal.Code.BAD_QUOTES, message, sources);
  }
}
