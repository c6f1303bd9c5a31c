package org.tranchery.spark.catalog;

import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A table or view in one of a session's catalogs. */
record CatalogTable(SparkSession session, SqlName name) {
  static final String ICEBERG = "iceberg";
  static final String DELTA = "delta";

  Dataset<Row> rows() {
    return session.table(name.sql());
  }

  Dataset<Row> rowsAt(long version) {
    return session.sql("SELECT * FROM " + name.sql() + " VERSION AS OF " + version);
  }

  boolean exists() {
    return session.catalog().tableExists(name.sql());
  }

  /** In lower case, as in {@code USING}; empty for a view. */
  String format() {
    boolean inDetails = false; // Above them are the columns, and one may be named Provider.
    for (Row row : query("DESCRIBE TABLE EXTENDED %s")) {
      inDetails |= row.getString(0).startsWith("# Detailed");
      if (inDetails && row.getString(0).equals("Provider")) {
        return row.getString(1).toLowerCase(Locale.ROOT);
      }
    }
    return "";
  }

  /** Iceberg's current snapshot or Delta's latest version; null if there is no such thing. */
  @Nullable Long version(String format) {
    if (format.equals(DELTA)) {
      return query("DESCRIBE HISTORY %s LIMIT 1").get(0).getLong(0);
    }
    if (!format.equals(ICEBERG) || namesASnapshot() || readsABranch()) {
      return null;
    }
    return query("SHOW TBLPROPERTIES %s").stream()
        .filter(row -> row.getString(0).equals("current-snapshot-id"))
        .map(row -> row.getString(1))
        .filter(id -> !id.equals("none"))
        .map(Long::valueOf)
        .findFirst()
        .orElse(null);
  }

  /** As risk.loans.tag_audit does. The properties are then still those of the main branch. */
  private boolean namesASnapshot() {
    List<String> parts = name.parts();
    return parts.size() > 2
        && parts.get(parts.size() - 1).matches("(branch|tag|snapshot_id|at_timestamp)_.+")
        && new CatalogTable(session, new SqlName(parts.subList(0, parts.size() - 1))).exists();
  }

  /** As a session does that writes, audits and then publishes. */
  private boolean readsABranch() {
    return !session.conf().get("spark.wap.branch", "").isEmpty();
  }

  private List<Row> query(String statement) {
    return session.sql(statement.formatted(name.sql())).collectAsList();
  }
}
