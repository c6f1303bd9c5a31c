package org.tranchery.book.row;

import static org.tranchery.book.row.InputColumn.ATTACHMENT;
import static org.tranchery.book.row.InputColumn.DETACHMENT;
import static org.tranchery.book.row.InputColumn.NOTIONAL;
import static org.tranchery.book.row.InputColumn.POOL_ID;

import java.util.List;
import java.util.stream.Stream;
import org.tranchery.table.RowCursor;
import org.tranchery.table.TableSchema;
import org.tranchery.table.text.FooterText;
import org.tranchery.table.text.NumberText;
import org.tranchery.text.VisibleText;

/**
 * Tells footnotes and totals from data, as the rows of a split go by. A total that names its pool
 * is left to the check of that pool, which knows the sum of its loans.
 */
public final class Footers {
  /** A total is rounded, and so are the rows that it sums. */
  private static final double ROUNDING = 1e-3;

  /** Of two notionals, the sum is too often a third by chance: 100, 200, 300. */
  public static final int FEWEST_SUMMED = 3;

  private final InputTable table;
  private final RowCursor cursor;
  private String lastOwner = "";
  private long rows;
  private long rowsOfLastOwner;
  private double largest;
  private double sum;
  private double sumOfLastOwner;

  Footers(InputTable table, RowCursor cursor) {
    this.table = table;
    this.cursor = cursor;
  }

  public static boolean isSum(double total, double sum) {
    return Math.abs(total - sum) < ROUNDING * (total + sum);
  }

  /**
   * Whether the row is a total even if it names a real owner: its label stands where no data can.
   */
  boolean isSurelyTotal(String owner, InputRow row) {
    return !row.problems().isEmpty()
        && cursor.fault() == null
        && ((cursor.cells[TableSchema.AS_OF] instanceof String date
                && FooterText.isTotalLabel(date, owner))
            || (table == InputTable.TRANCHES
                && !(row.get(ATTACHMENT) < row.get(DETACHMENT))
                && FooterText.isTotalLabel(row.name(), owner)));
  }

  /** To be asked of each row in turn. */
  boolean looksLikeFooter(String owner, InputRow row) {
    boolean footer =
        row.problems().isEmpty() ? isValidFooter(owner, row) : isInvalidFooter(owner, row);
    if (!footer) {
      double notional = row.get(NOTIONAL, 0);
      rows++;
      largest = Math.max(largest, notional);
      sum += notional;
      sumOfLastOwner = notional + (owner.equals(lastOwner) ? sumOfLastOwner : 0);
      rowsOfLastOwner = 1 + (owner.equals(lastOwner) ? rowsOfLastOwner : 0);
      lastOwner = owner;
    }
    return footer;
  }

  /**
   * Whether a footer is a note or a total beyond doubt. The job's constant gives every row an
   * owner, so that an owner does not mark such a row as data.
   */
  boolean isOfNoOwner(InputRow footer) {
    return (!footer.has(NOTIONAL) && (isOneText(footer) || FooterText.isFootnote(cursor.texts())))
        || (footer.name().isEmpty() && sumsRowsAbove(footer));
  }

  /** In portfolios any text is a valid row, and a total with averages can fill every cell. */
  private boolean isValidFooter(String owner, InputRow row) {
    if (table != InputTable.PORTFOLIOS) {
      return sumsRowsAbove(row) && FooterText.mentionsTotal(owner);
    }
    // A note's second clause lands in market_id.
    boolean namesMarket =
        Stream.of(row.name(), row.text(POOL_ID)).anyMatch(id -> !id.isEmpty() && !id.contains(" "));
    return !namesMarket
        && (FooterText.isTotalLabel(owner, "")
            || (!row.has(NOTIONAL) && FooterText.isFootnote(cursor.texts())));
  }

  private boolean isInvalidFooter(String owner, InputRow row) {
    List<String> texts = cursor.texts();
    if (FooterText.isFootnote(texts)) {
      return true;
    }
    if (cursor.fault() != null) {
      return false;
    }
    boolean labelled =
        texts.stream().anyMatch(text -> FooterText.isTotalLabel(VisibleText.trim(text), lastOwner));
    if (row.name().isEmpty() && (labelled || sumsRowsAbove(row))) {
      return true;
    }
    if (!owner.isEmpty() && table == InputTable.PORTFOLIOS) {
      return false;
    }
    // A loan may be named Total, so the label alone is not enough.
    boolean mayBeLoan =
        table == InputTable.OBLIGORS
            && table.choices.get(0).stream().anyMatch(row::has)
            && !(row.get(NOTIONAL) > largest);
    return isOneText(row)
        || (owner.isEmpty() && labelled && !mayBeLoan)
        || (owner.isEmpty() && rows >= FEWEST_SUMMED && sumsRowsAbove(row));
  }

  /** The row's numbers may all be constants. */
  private boolean isOneText(InputRow row) {
    List<String> filled = cursor.texts().stream().filter(text -> !text.isBlank()).toList();
    return filled.size() == 1
        && (!row.hasNumbers() || NumberText.of(VisibleText.trim(filled.get(0))) == null);
  }

  private boolean sumsRowsAbove(InputRow row) {
    double notional = row.get(NOTIONAL);
    return (rows > 1 && isSum(notional, sum))
        || (rowsOfLastOwner > 1 && isSum(notional, sumOfLastOwner));
  }
}
