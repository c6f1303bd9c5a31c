/**
 * Guesses the job's {@code inputs} for a file that lacks a column. Start at {@link
 * org.tranchery.book.guess.TableGuess}.
 */
package org.tranchery.book.guess;
