/**
 * Reads the input tables into portfolios. Internal; {@link org.tranchery.spark.input.Book} is the
 * way in.
 *
 * <p>A file is first surveyed ({@code Survey}), which settles how it spells numbers and dates. Its
 * splits are then read as cells ({@code CsvSplit}, {@code ParquetSplit}), checked into rows ({@code
 * RowReader}), shuffled as packed bytes ({@code BookJoin}) and put together ({@code BookShard}).
 */
package org.tranchery.spark.input;
