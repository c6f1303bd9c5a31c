package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputTable.DISCOUNT_CURVES;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.tranchery.book.join.PartitionRows;

/**
 * The passes over a book's partitions. The first few build what portfolios share, each thing in one
 * partition: a curve is stripped where its rows lie, and a pool is adjusted where its first
 * portfolio does. The last assembles the portfolios.
 */
public final class Passes {
  /** A pass's work in one partition. */
  public interface Pass extends Serializable {
    Lookups run(PartitionRows rows, Lookups known);
  }

  /** The partitions, wherever they lie. */
  public interface Partitions {
    List<Lookups> runAll(Pass pass, Lookups known);
  }

  private Passes() {}

  /** Runs those of the first passes that the book needs. */
  public static Lookups lookups(JoinContext context, Partitions partitions) {
    Lookups known = new Lookups();
    Consumer<Pass> run = pass -> partitions.runAll(pass, known).forEach(known::add);
    run.accept((rows, soFar) -> new PartitionPasses(context, rows, soFar).survey());
    if (!known.wantedDiscountCurves.isEmpty() && context.tables().contains(DISCOUNT_CURVES)) {
      run.accept((rows, soFar) -> new CurvePasses(context, rows, soFar).buildDiscountCurves());
    }
    if (!known.wantedCreditCurves.isEmpty()) {
      run.accept((rows, soFar) -> new CurvePasses(context, rows, soFar).stripCreditCurves());
    }
    if (!known.wantedBases.isEmpty()) {
      run.accept((rows, soFar) -> new PartitionPasses(context, rows, soFar).solveBases());
    }
    if (!known.wantedReferences.isEmpty()) {
      run.accept((rows, soFar) -> new PartitionPasses(context, rows, soFar).assembleReferences());
    }
    return known;
  }

  /** A partition's entries. */
  public static Iterator<BookEntry> assemble(
      JoinContext context, PartitionRows rows, Lookups lookups) {
    return new PartitionPasses(context, rows, lookups).assemble();
  }
}
