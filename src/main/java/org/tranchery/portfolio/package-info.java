/**
 * A deal with its market, and what follows from one with no model: its survivors, its quoted
 * maturities, and its steps from one date to another. Start at {@link
 * org.tranchery.portfolio.Portfolio}.
 */
package org.tranchery.portfolio;
