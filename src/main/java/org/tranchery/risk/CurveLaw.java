package org.tranchery.risk;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.math.Elementary;
import org.tranchery.pricing.BaseCurve.Piece;

/**
 * The law behind a curve of base losses, whose slope at x is P(L &gt; x). On each piece that slope
 * is a constant plus a share of a Gaussian law's, so no difference of prices is taken.
 */
final class CurveLaw implements LossLaw {
  private static final double SMALLEST_TAIL = 1e-12;

  private final RiskPool pool;
  private final List<Piece> pieces;
  private final Map<Double, LossLaw> gaussians = new HashMap<>();
  private final Map<Piece, Part> parts = new HashMap<>();

  CurveLaw(RiskPool pool, List<Piece> pieces) {
    this.pool = pool;
    this.pieces = pieces;
  }

  @Override
  public Tail[] at(double... losses) {
    Tail[] tails = new Tail[losses.length];
    Arrays.setAll(tails, i -> new Tail(0, losses[i] <= 0 ? 1 : 0, 0, 0));
    for (Piece piece : pieces) {
      int[] inside =
          IntStream.range(0, losses.length)
              .filter(
                  i -> losses[i] > piece.from() - SAME_LOSS && losses[i] < piece.to() + SAME_LOSS)
              .toArray();
      if (inside.length == 0) {
        continue;
      }
      Tail[] found = part(piece).at(Arrays.stream(inside).mapToDouble(i -> losses[i]).toArray());
      for (int j = 0; j < inside.length; j++) {
        // At a knot, P(L >= x) is the slope of the piece below, and P(L > x) that of the one above.
        double loss = losses[inside[j]];
        Tail below = tails[inside[j]];
        tails[inside[j]] =
            new Tail(
                loss > piece.to() - SAME_LOSS ? 0 : found[j].above(),
                loss < piece.from() + SAME_LOSS ? below.atLeast() : found[j].atLeast(),
                found[j].call(),
                Math.max(below.error(), found[j].error()));
      }
    }
    return tails;
  }

  @Override
  public double quantile(double tail) {
    for (Piece piece : pieces) {
      Part part = part(piece);
      if (part.at(piece.to())[0].atLeast() <= tail) {
        return part.quantile(tail);
      }
    }
    return pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).to();
  }

  private Part part(Piece piece) {
    return parts.computeIfAbsent(piece, Part::new);
  }

  private LossLaw gaussian(double rho) {
    return gaussians.computeIfAbsent(rho, key -> pool.model(Dependence.gaussian(key)).law());
  }

  /** The law on one piece. Its ends come from the same Gaussian laws, so a flat curve is exact. */
  private final class Part implements LossLaw {
    private final Piece piece;
    private final LossLaw shape;
    private final double callAtEnd;
    private final double shapeAtEnd;
    private final double constant;

    Part(Piece piece) {
      this.piece = piece;
      shape = gaussian(piece.shapeRho());
      Tail[] ends = shape.at(piece.from(), piece.to());
      shapeAtEnd = ends[1].call();
      callAtEnd = gaussian(piece.toRho()).at(piece.to())[0].call();
      double rise = gaussian(piece.fromRho()).at(piece.from())[0].call() - callAtEnd;
      constant =
          (rise - piece.share() * (ends[0].call() - shapeAtEnd)) / (piece.to() - piece.from());
    }

    @Override
    public Tail[] at(double... losses) {
      Tail[] tails = shape.at(losses);
      double share = piece.share();
      Arrays.setAll(
          tails,
          i ->
              new Tail(
                  constant + share * tails[i].above(),
                  constant + share * tails[i].atLeast(),
                  callAtEnd
                      + constant * (piece.to() - losses[i])
                      + share * (tails[i].call() - shapeAtEnd),
                  share * tails[i].error()));
      return tails;
    }

    @Override
    public double quantile(double tail) {
      if (tail - constant >= piece.share()) {
        return piece.from();
      }
      double loss = shape.quantile(Math.max(SMALLEST_TAIL, (tail - constant) / piece.share()));
      return Elementary.clamp(loss, piece.from(), piece.to());
    }
  }
}
