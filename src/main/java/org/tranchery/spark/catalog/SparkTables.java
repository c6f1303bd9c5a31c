package org.tranchery.spark.catalog;

import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tranchery.spark.Scratch;
import org.tranchery.spark.SparkHost;
import org.tranchery.table.Storage;
import org.tranchery.table.TableFiles;
import org.tranchery.table.TableSchema;
import org.tranchery.table.TableSources;
import org.tranchery.table.folder.TableListing;
import org.tranchery.table.text.ReadOptions;

/**
 * Opens the input tables that a program gives, or that the job names in a catalog.
 *
 * @param given by the name of the input table
 */
public record SparkTables(SparkHost spark, Scratch scratch, Map<String, GivenTable> given)
    implements TableSources {

  @Override
  public @Nullable TableFiles find(
      TableSchema table, @Nullable String catalogName, ReadOptions options) {
    GivenTable source = given.get(table.label());
    if (source instanceof GivenTable.AtPath file) {
      Storage storage = new Storage(spark.hadoop());
      return new TableListing(
          storage.find(file.path(), table.label() + " table"), storage, options);
    } else if (source instanceof GivenTable.OfRows dataset) {
      return copy(new SourceRows(table.label(), dataset.rows()), table, options);
    }
    String name = source instanceof GivenTable.InCatalog named ? named.name() : catalogName;
    if (name == null) {
      return null;
    }
    CatalogTable named = new CatalogTable(spark.session(), SqlName.of(name));
    String failure = "cannot read " + table.label() + " from " + named.name();
    return copy(SqlErrors.explain(failure, () -> new SourceRows(named)), table, options);
  }

  private TableCopy copy(SourceRows rows, TableSchema table, ReadOptions options) {
    ZoneId zone =
        options.timeZone() != null
            ? options.timeZone()
            : ZoneId.of(spark.session().conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
    return new TableCopy(
        rows, table, new Storage(spark.hadoop()), scratch.child(table.label()), zone);
  }
}
