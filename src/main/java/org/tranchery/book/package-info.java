/**
 * From the input tables to portfolios or failures, with no Spark. Start at {@link
 * org.tranchery.book.Book}; {@link org.tranchery.book.BookJoin} has the order of the steps.
 */
package org.tranchery.book;
