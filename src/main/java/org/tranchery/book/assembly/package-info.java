/**
 * Checks a partition's rows against each other, and builds curves and portfolios from them. Start
 * at {@link org.tranchery.book.assembly.Passes}.
 */
package org.tranchery.book.assembly;
