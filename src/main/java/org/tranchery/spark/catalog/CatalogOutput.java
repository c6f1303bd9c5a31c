package org.tranchery.spark.catalog;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.tranchery.spark.catalog.CatalogTable.DELTA;
import static org.tranchery.spark.catalog.CatalogTable.ICEBERG;
import static org.tranchery.spark.catalog.ResultFrames.AS_OF;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.types.StructField;
import org.tranchery.check.InputException;
import org.tranchery.job.result.ResultTable;
import org.tranchery.spark.SparkHost;
import org.tranchery.table.StorageOutage;

/**
 * The result tables in a namespace of Iceberg or Delta tables. Each table's date is replaced in one
 * commit. Neither format commits several tables at once, so, as in an output folder, the date's row
 * of {@code runs} leaves first and arrives last.
 */
public final class CatalogOutput {
  private static final String FLAG = "--output-catalog ";
  private static final Set<String> FORMATS = Set.of(ICEBERG, DELTA);

  private final SparkSession session;
  private final SqlName namespace;

  /** The statements that make the tables, or add their new columns. */
  private final List<String> preparations = new ArrayList<>();

  /** The tables that were there before this run, and so may hold rows of its dates. */
  private final Set<ResultTable> earlier = EnumSet.noneOf(ResultTable.class);

  private CatalogOutput(SparkSession session, SqlName namespace) {
    this.session = session;
    this.namespace = namespace;
  }

  /** Checks that the results can go there, and writes nothing. */
  public static CatalogOutput open(SparkHost spark, String namespace) {
    SqlName name = SqlName.of(namespace);
    SparkSession callers = spark.session();
    return SqlErrors.explain(
        "cannot use " + FLAG + name,
        () -> {
          String format = format(callers, name);
          SparkSession session =
              format.equals(DELTA) ? DeltaSession.forSmallLogs(callers) : callers;
          return session.withActive(() -> new CatalogOutput(session, name).plan(format));
        });
  }

  public void publish(String location, String runId, List<LocalDate> dates) {
    // Delta takes its settings from the thread's session.
    session.withActive(
        () -> {
          publish(new ResultFrames(session, location, runId), dates);
          return this;
        });
  }

  private void publish(ResultFrames results, List<LocalDate> dates) {
    SqlErrors.explain(
        "cannot make the tables of " + FLAG + namespace,
        () -> preparations.stream().map(session::sql).toList());
    for (LocalDate date : dates) {
      try {
        replace(date, results);
      } catch (Exception e) { // Scala throws checked exceptions undeclared.
        throw new StorageOutage(
            "cannot publish %s to %s, where it is complete only if runs has its row; run it again: %s"
                .formatted(date, namespace, SqlErrors.rootMessage(e)),
            e);
      }
    }
  }

  @Override
  public String toString() {
    return namespace.toString();
  }

  private CatalogOutput plan(String format) {
    boolean exists = session.catalog().databaseExists(namespace.sql());
    if (!exists) {
      preparations.add("CREATE NAMESPACE IF NOT EXISTS " + namespace.sql());
    }
    for (ResultTable table : ResultTable.values()) {
      CatalogTable target = target(table);
      if (exists && target.exists()) {
        earlier.add(table);
        planNewColumns(table, target);
      } else {
        preparations.add(
            "CREATE TABLE IF NOT EXISTS %s (%s) USING %s PARTITIONED BY (%s)"
                .formatted(target.name().sql(), ResultFrames.schema(table).toDDL(), format, AS_OF));
      }
    }
    return this;
  }

  /** That of the catalog's class, or else the session's default. */
  private static String format(SparkSession session, SqlName namespace) {
    String first = namespace.parts().get(0);
    boolean namesCatalog = first.equals("spark_catalog") || !catalogClass(session, first).isEmpty();
    if (namesCatalog && namespace.parts().size() == 1) {
      throw new InputException(
          "%s%s is a catalog; add a namespace, as in %s"
              .formatted(FLAG, namespace, namespace.child("results")));
    }
    String catalog = namesCatalog ? first : session.catalog().currentCatalog();
    return Stream.of(
            catalogClass(session, catalog), session.conf().get("spark.sql.sources.default", ""))
        .flatMap(name -> FORMATS.stream().filter(name.toLowerCase(Locale.ROOT)::contains))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s%s is in the catalog %s, which is neither Iceberg nor Delta; add that format's jar and set spark.sql.catalog.NAME, or use --output"
                        .formatted(FLAG, namespace, catalog)));
  }

  private static String catalogClass(SparkSession session, String catalog) {
    return session.conf().get("spark.sql.catalog." + catalog, "");
  }

  private void planNewColumns(ResultTable table, CatalogTable target) {
    Map<String, StructField> present = byName(target.rows().schema().fields());
    if (!FORMATS.contains(target.format())) {
      throw refusal(target, "is neither an Iceberg nor a Delta table");
    }
    if (!present.containsKey(ResultTable.RUN_ID) || !present.containsKey(AS_OF)) {
      throw refusal(target, "lacks run_id or as_of, so is not one of Tranchery's tables");
    }
    List<String> added = new ArrayList<>();
    for (StructField field : ResultFrames.schema(table).fields()) {
      StructField theirs = present.get(field.name());
      String type = field.dataType().simpleString();
      if (theirs == null) {
        added.add(field.toDDL());
      } else if (!theirs.dataType().simpleString().equals(type)) {
        throw refusal(
            target,
            "has %s as %s, not %s".formatted(field.name(), theirs.dataType().simpleString(), type));
      }
    }
    if (!added.isEmpty()) {
      preparations.add(
          "ALTER TABLE %s ADD COLUMNS (%s)"
              .formatted(target.name().sql(), String.join(", ", added)));
    }
  }

  private static InputException refusal(CatalogTable target, String fault) {
    return new InputException(
        "%s %s; rename it, or give another %s".formatted(target.name(), fault, FLAG.strip()));
  }

  private void replace(LocalDate date, ResultFrames results)
      throws NoSuchTableException, IOException {
    Column today = col(AS_OF).equalTo(lit(date));
    Function<ResultTable, Dataset<Row>> stored = table -> target(table).rows().where(today);
    Function<ResultTable, Dataset<Row>> staged = table -> results.read(table, List.of(date));
    Set<Row> before = census(earlier, stored);
    Set<Row> wanted = census(EnumSet.allOf(ResultTable.class), staged);
    // A job leaves most tables empty, and a commit that changes nothing is as slow as any.
    List<ResultTable> changed =
        Stream.of(ResultTable.values())
            .filter(table -> hasRows(before, table) || hasRows(wanted, table))
            .toList();
    if (hasRows(before, ResultTable.RUNS)) {
      overwrite(ResultTable.RUNS, staged.apply(ResultTable.RUNS).limit(0), today);
    }
    for (ResultTable table : changed) {
      if (table != ResultTable.RUNS) {
        overwrite(table, staged.apply(table), today);
      }
    }
    overwrite(ResultTable.RUNS, staged.apply(ResultTable.RUNS), today);

    // Two runs of one date may each have been the last to write some of the tables.
    if (!census(changed, stored).equals(wanted)) {
      session.sql(
          "DELETE FROM %s WHERE as_of = DATE '%s' AND run_id = '%s'"
              .formatted(target(ResultTable.RUNS).name().sql(), date, results.runId()));
      throw new IOException("another run wrote that date at the same time");
    }
  }

  /** The table's columns that this release does not know are left null. */
  private void overwrite(ResultTable table, Dataset<Row> rows, Column today)
      throws NoSuchTableException {
    CatalogTable target = target(table);
    Set<String> ours = byName(rows.schema().fields()).keySet();
    Column[] columns =
        Stream.of(target.rows().schema().fields())
            .map(
                field ->
                    (ours.contains(key(field)) ? col(key(field)) : lit(null).cast(field.dataType()))
                        .as(field.name()))
            .toArray(Column[]::new);
    rows.select(columns).writeTo(target.name().sql()).overwrite(today);
  }

  /** How many rows each run has in each table. */
  private static Set<Row> census(
      Collection<ResultTable> tables, Function<ResultTable, Dataset<Row>> rows) {
    return tables.stream()
        .map(
            table ->
                rows.apply(table).select(lit(table.label()).as("name"), col(ResultTable.RUN_ID)))
        .reduce(Dataset::union)
        .map(all -> all.groupBy(col("name"), col(ResultTable.RUN_ID)).count().collectAsList())
        .map(Set::copyOf)
        .orElse(Set.of());
  }

  private static boolean hasRows(Set<Row> census, ResultTable table) {
    return census.stream().anyMatch(count -> count.getString(0).equals(table.label()));
  }

  private CatalogTable target(ResultTable table) {
    return new CatalogTable(session, namespace.child(table.label()));
  }

  private static Map<String, StructField> byName(StructField[] fields) {
    return Stream.of(fields).collect(Collectors.toMap(CatalogOutput::key, field -> field));
  }

  private static String key(StructField field) {
    return field.name().toLowerCase(Locale.ROOT);
  }
}
