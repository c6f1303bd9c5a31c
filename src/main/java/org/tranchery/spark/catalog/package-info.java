/**
 * Spark SQL's tables in and out. Start at {@link org.tranchery.spark.catalog.TableCopy} and {@link
 * org.tranchery.spark.catalog.CatalogOutput}.
 */
package org.tranchery.spark.catalog;
