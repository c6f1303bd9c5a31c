package org.tranchery.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tranchery.domain.Quote;
import org.tranchery.loss.Accuracy;
import org.tranchery.loss.Layers;
import org.tranchery.math.MonotonePieces;

/** Gaussian correlations implied by prices of a snapshot's tranches. Not thread-safe. */
public final class ImpliedCorrelations {
  private static final double[] SCAN = scan(24);

  private final Market market;
  private final QuoteLadder ladder;
  private final GaussianTable table;
  private final Bootstrap bootstrap;
  private final @Nullable MonotonePieces[] smiles;
  private final @Nullable Compound[] marketCompounds;
  private final double resolution;

  public ImpliedCorrelations(Market market) {
    this.market = market;
    ladder = market.ladder();
    table = new GaussianTable(market);
    Bootstrap.Gaussian tabulated = (quote, angle) -> table.at(ladder.layers().upper(quote), angle);
    bootstrap = new Bootstrap(ladder, market.legs(), tabulated, market.noise());
    smiles = new MonotonePieces[ladder.size()];
    marketCompounds = new Compound[ladder.size()];
    resolution = 2 * market.noise();
  }

  /** Angles that crowd towards both ends, so that a turn beside an end is seen. */
  public static double[] scan(int intervals) {
    double[] angles = new double[intervals + 1];
    Arrays.setAll(
        angles,
        i -> Angle.MIN + (Angle.MAX - Angle.MIN) * (1 - Math.cos(Math.PI * i / intervals)) / 2);
    return angles;
  }

  /** A model's base correlations, bootstrapped from its prices as the market's are from quotes. */
  public Implied[] base(QuoteValues model) {
    Implied[] found = new Implied[ladder.size()];
    for (int i = 0; i < found.length; i++) {
      boolean isDirect =
          ladder.quote(i).kind() == Quote.Kind.BASE_CORRELATION
              && bootstrap.footing(i, found) == null;
      found[i] =
          isDirect
              ? bootstrap.fromCost(i, model.base(i).protection(), market.base(i))
              : bootstrap.fromUpfront(i, model.upfront(i), found, market.base(i));
    }
    return found;
  }

  public Compound marketCompound(int quote) {
    Compound compound = marketCompounds[quote];
    if (compound == null) {
      compound = solveMarket(quote);
      marketCompounds[quote] = compound;
    }
    return compound;
  }

  private Compound solveMarket(int index) {
    Quote quote = ladder.quote(index);
    Implied base = market.base(index);
    if (quote.attachment() == 0 && base.isOk()) {
      return new Compound(base.rho(), Double.NaN, 0, Compound.Status.OK);
    }
    if (Double.isNaN(market.upfront(index))) {
      return Compound.none(Compound.Status.NO_PRICE);
    }
    Compound found = compound(index, market.upfront(index));
    if (quote.kind() != Quote.Kind.COMPOUND_CORRELATION || !found.exists()) {
      return found;
    }
    // The quoted correlation is one of the roots, and is known exactly.
    double quoted = quote.value();
    return Math.abs(found.high() - quoted) < Math.abs(found.low() - quoted)
        ? new Compound(found.low(), quoted, found.branch(), found.status())
        : new Compound(
            Math.abs(found.low() - quoted) < 0.01 ? quoted : found.low(),
            found.high(),
            found.branch(),
            found.status());
  }

  public Compound compound(int quote, double upfront) {
    List<MonotonePieces.Root> roots = new ArrayList<>(smile(quote).roots(upfront));
    boolean isFlat = roots.removeIf(root -> !isTelling(quote, root.at(), upfront));
    if (roots.isEmpty()) {
      return Compound.none(isFlat ? Compound.Status.INDETERMINATE : Compound.Status.NO_ROOT);
    }
    MonotonePieces.Root first = roots.get(0);
    double low = Angle.rho(first.at());
    if (roots.size() > 1) {
      return new Compound(
          low, Angle.rho(roots.get(1).at()), first.piece(), Compound.Status.TWO_ROOTS);
    }
    return new Compound(
        low,
        Double.NaN,
        first.piece(),
        first.piece() == 0 ? Compound.Status.OK : Compound.Status.HIGH_ONLY);
  }

  /** The compound correlation on one branch of the Gaussian price; NaN where there is none. */
  public double compoundOn(int branch, int quote, double upfront) {
    return Angle.rho(smile(quote).rootOn(branch, upfront));
  }

  private boolean isTelling(int quote, double angle, double upfront) {
    double above = Math.abs(gaussianUpfront(quote, angle + Bootstrap.TELLING_STEP) - upfront);
    double below = Math.abs(gaussianUpfront(quote, angle - Bootstrap.TELLING_STEP) - upfront);
    return Math.max(above, below) > Math.min(resolution, Accuracy.LISTED);
  }

  private MonotonePieces smile(int quote) {
    MonotonePieces smile = smiles[quote];
    if (smile == null) {
      smile = new MonotonePieces(angle -> gaussianUpfront(quote, angle), SCAN, resolution);
      smiles[quote] = smile;
    }
    return smile;
  }

  private double gaussianUpfront(int index, double angle) {
    Quote quote = ladder.quote(index);
    Layers layers = ladder.layers();
    return market
        .legs()
        .upfront(
            table.at(layers.lower(index), angle),
            table.at(layers.upper(index), angle),
            quote.width(),
            quote.runningSpread());
  }
}
