package org.tranchery.spark.catalog;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.tranchery.book.row.InputTable;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.Storage;
import org.tranchery.table.StorageOutage;
import org.tranchery.table.TableFiles;
import org.tranchery.table.TableSchema;
import org.tranchery.text.InputText;

/**
 * An input table that Spark reads. The wanted dates of the columns that Tranchery uses are copied
 * to Parquet files in the scratch folder, which then go through the same reader and checks as a
 * folder partitioned by {@code as_of}. A run reads its input several times, and the copy keeps a
 * table that changes, or a view that is not deterministic, the same for all of them.
 */
final class TableCopy implements TableFiles {
  /**
   * Up to this size a Dataset is read on all its dates, as a single file is, which lets the checks
   * find a row whose date is mistyped.
   */
  private static final int WHOLE_ROWS = 1_000_000;

  private final SourceRows source;
  private final Storage storage;
  private final String folder;
  private final ZoneId zone;
  private final boolean needsAllDates;
  private final Header header;

  /** The positions of the columns that are read. */
  private final int[] used;

  private final @Nullable DateColumn dateColumn;
  private final Set<LocalDate> copiedDates = new HashSet<>();
  private final List<DataFile> files = new ArrayList<>();
  private boolean hasCopied;

  TableCopy(SourceRows source, TableSchema table, Storage storage, String folder, ZoneId zone) {
    this.source = source;
    this.storage = storage;
    this.folder = folder;
    this.zone = zone;
    needsAllDates = table.label().equals(InputTable.MARKET.label());
    DataFile whole = new DataFile(new Path(folder), source.name(), 0, "row", Map.of(), null);
    header = Header.of(table, whole, Stream.of(source.fields()).map(StructField::name).toList());
    int[] slots = header.slots();
    used = IntStream.range(0, slots.length).filter(i -> slots[i] != Header.IGNORED).toArray();
    IntStream.of(used).forEach(this::requireOneValue);
    dateColumn =
        IntStream.of(used)
            .filter(i -> slots[i] == TableSchema.AS_OF)
            .filter(i -> !header.mapping().codes().containsKey(TableSchema.AS_OF))
            .filter(i -> !source.isDatasetWithin(WHOLE_ROWS))
            .mapToObj(i -> new DateColumn(source, i, zone))
            .filter(DateColumn::canFilter)
            .findFirst()
            .orElse(null);
  }

  /** Names the columns by position, since their own names may hold dots or be repeated. */
  static Dataset<Row> numbered(Dataset<Row> rows) {
    return rows.toDF(
        IntStream.range(0, rows.columns().length).mapToObj(i -> "c" + i).toArray(String[]::new));
  }

  static Column column(int position) {
    return functions.col("c" + position);
  }

  /**
   * The market's dates are those that can be run. Another table's other dates only explain why it
   * has no rows, so its history is not scanned for them if it has some.
   */
  @Override
  public Set<LocalDate> folderDates() {
    if (dateColumn == null) {
      return Set.of();
    }
    Set<LocalDate> found =
        files.stream().map(DataFile::date).filter(Objects::nonNull).collect(Collectors.toSet());
    return needsAllDates || found.isEmpty() ? dateColumn.dates() : found;
  }

  @Override
  public List<DataFile> files(Collection<LocalDate> wanted) {
    Set<LocalDate> missing = new HashSet<>(wanted);
    missing.removeAll(copiedDates);
    if (!hasCopied || (dateColumn != null && !missing.isEmpty())) {
      copy(missing).forEach(name -> files.add(describe(name)));
      copiedDates.addAll(missing);
      hasCopied = true;
    }
    return files.stream().filter(f -> f.date() == null || wanted.contains(f.date())).toList();
  }

  @Override
  public Optional<String> original() {
    return Optional.of(source.describe());
  }

  private List<String> copy(Set<LocalDate> dates) {
    Column filter = dateColumn == null ? functions.lit(true) : dateColumn.filter(dates, !hasCopied);
    Column[] columns = IntStream.of(used).mapToObj(TableCopy::column).toArray(Column[]::new);
    // The other headings come along, without their cells, for the checks of misspelt columns.
    List<String> names =
        Stream.concat(IntStream.of(used).mapToObj(header.names()::get), header.names().stream())
            .distinct()
            .toList();
    int dateField =
        dateColumn == null
            ? -1
            : IntStream.of(used)
                .mapToObj(i -> header.slots()[i])
                .toList()
                .indexOf(TableSchema.AS_OF);
    List<PrimitiveTypeName> types = IntStream.of(used).mapToObj(this::storedType).toList();
    CopyWriter writer = new CopyWriter(storage, folder, names, types, dateField, dates, zone);
    return source.read(
        rows -> {
          Dataset<Row> wanted = numbered(rows).where(filter).select(columns);
          return (hasTextToSettle() ? wanted.coalesce(1) : wanted)
              .javaRDD()
              .mapPartitions(writer)
              .collect();
        });
  }

  /**
   * Whether numbers or dates are kept as text. Each file settles its own decimal mark and order of
   * day and month, so such rows go in one file a date, however the table is partitioned.
   */
  private boolean hasTextToSettle() {
    return IntStream.of(used)
        .filter(i -> dateColumn == null || header.slots()[i] != TableSchema.AS_OF)
        .anyMatch(
            i ->
                cellType(i) != TableSchema.CellType.IDENTIFIER
                    && !(type(i) instanceof NumericType || DateColumn.isTemporal(type(i))));
  }

  /** A decimal identifier is kept as text, which holds all its digits. */
  private PrimitiveTypeName storedType(int position) {
    DataType type = type(position);
    if (type instanceof DecimalType) {
      return cellType(position) == TableSchema.CellType.NUMBER
          ? PrimitiveTypeName.DOUBLE
          : PrimitiveTypeName.BINARY;
    } else if (type instanceof DoubleType) {
      return PrimitiveTypeName.DOUBLE;
    } else if (type instanceof FloatType) {
      return PrimitiveTypeName.FLOAT;
    }
    return type instanceof NumericType ? PrimitiveTypeName.INT64 : PrimitiveTypeName.BINARY;
  }

  private void requireOneValue(int position) {
    DataType type = type(position);
    if (type instanceof ArrayType || type instanceof MapType || type instanceof StructType) {
      throw new InputException(
          "%s: the column %s holds lists or structs, but must hold one value a row"
              .formatted(source.name(), InputText.quote(header.names().get(position))));
    }
  }

  private DataType type(int position) {
    return source.fields()[position].dataType();
  }

  private TableSchema.CellType cellType(int position) {
    return header.table().typeAt(header.slots()[position]);
  }

  private DataFile describe(String name) {
    String day = name.substring(0, name.indexOf('_'));
    LocalDate date = day.equals(CopyWriter.UNDATED) ? null : LocalDate.parse(day);
    long part = files.stream().filter(file -> Objects.equals(file.date(), date)).count();
    String shown = source.name() + (date == null ? "" : "/as_of=" + date) + "/part-" + part;
    Path path = new Path(folder, name);
    try {
      long length = storage.files(path).getFileStatus(path).getLen();
      return new DataFile(path, shown, length, "row", Map.of(), date);
    } catch (FileNotFoundException e) {
      throw new InputException(
          "files that executors wrote are missing from %s; give a --scratch that the driver and every executor see"
              .formatted(folder),
          e);
    } catch (IOException e) {
      throw new StorageOutage("cannot read " + path + ": " + e.getMessage(), e);
    }
  }
}
