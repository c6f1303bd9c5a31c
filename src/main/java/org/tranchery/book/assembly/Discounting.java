package org.tranchery.book.assembly;

import static org.tranchery.book.row.InputColumn.CALENDAR;
import static org.tranchery.book.row.InputColumn.DISCOUNT_CURVE_ID;
import static org.tranchery.book.row.InputColumn.DISCOUNT_RATE;
import static org.tranchery.book.row.InputColumn.HORIZON_YEARS;
import static org.tranchery.book.row.InputColumn.MATURITY;

import java.io.Serializable;
import org.tranchery.book.row.InputRow;
import org.tranchery.market.BusinessCalendar;

/**
 * What a portfolio's credit curves are stripped under.
 *
 * @param curveId empty for a flat rate
 */
record Discounting(String curveId, double rate, BusinessCalendar calendar) implements Serializable {
  static Discounting of(InputRow portfolio) {
    boolean hasTerm = portfolio.has(HORIZON_YEARS) || portfolio.has(MATURITY);
    return new Discounting(
        hasTerm && !portfolio.isFilled(DISCOUNT_RATE) ? portfolio.text(DISCOUNT_CURVE_ID) : "",
        hasTerm ? portfolio.get(DISCOUNT_RATE, 0) : 0,
        new BusinessCalendar(portfolio.text(CALENDAR)));
  }
}
