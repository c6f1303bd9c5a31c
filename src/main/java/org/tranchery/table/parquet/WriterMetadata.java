package org.tranchery.table.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.tranchery.table.DataFile;
import org.tranchery.table.Header;
import org.tranchery.table.Storage;
import org.tranchery.table.text.CellText;

/**
 * What pandas, Polars and Arrow leave in a Parquet footer because Parquet itself cannot hold it.
 *
 * @param zones by column, in which its instants are dated. Parquet keeps only UTC, so midnight in
 *     Paris would fall on the day before.
 * @param stated the zone of the other columns; null if there is none
 */
public record WriterMetadata(
    Map<String, String> zones, @Nullable ZoneId stated, @Nullable RangeIndex index)
    implements Serializable {
  /** A named index of evenly spaced integers, which pandas stores as no column. */
  record RangeIndex(String name, long start, long step) implements Serializable {}

  /** Spares the usual, unnamed index the start-up time of an object mapper. */
  private static final Pattern NAMED_RANGE =
      Pattern.compile("\"kind\": ?\"range\", ?\"name\": ?\"");

  /**
   * An Arrow message starts with this marker and its length; before 2019, with the length alone.
   */
  private static final int CONTINUATION = -1;

  static WriterMetadata of(ParquetFileReader reader, List<String> columns, @Nullable ZoneId stated)
      throws IOException {
    Map<String, String> footer = reader.getFileMetaData().getKeyValueMetaData();
    String arrowSchema = footer.get("ARROW:schema");
    boolean hasInstants =
        reader.getFileMetaData().getSchema().getColumns().stream()
            .map(ColumnDescriptor::getPrimitiveType)
            .anyMatch(WriterMetadata::holdsInstants);
    return new WriterMetadata(
        arrowSchema == null || !hasInstants ? Map.of() : arrowZones(arrowSchema, stated),
        stated,
        rangeIndex(footer.getOrDefault("pandas", ""), columns, reader.getRecordCount()));
  }

  /** Null if there is none, if a column repeats it, or if it is left over from other rows. */
  private static @Nullable RangeIndex rangeIndex(String pandas, List<String> columns, long rows)
      throws IOException {
    if (!NAMED_RANGE.matcher(pandas).find()) {
      return null;
    }
    JsonNode range = new ObjectMapper().readTree(pandas).path("index_columns").path(0);
    RangeIndex index =
        new RangeIndex(
            range.path("name").asText(), range.path("start").asLong(), range.path("step").asLong());
    double length = Math.ceil((range.path("stop").asLong() - index.start) / (double) index.step);
    boolean repeated =
        columns.stream()
            .map(CellText::headingKey)
            .anyMatch(CellText.headingKey(index.name)::equals);
    return length == rows && !repeated ? index : null;
  }

  /** Null if nothing states one. */
  @Nullable ZoneId zoneOf(String column) {
    String name = zones.get(column);
    return name == null ? stated : ZoneId.of(name, ZoneId.SHORT_IDS);
  }

  private static boolean holdsInstants(PrimitiveType type) {
    return type.getPrimitiveTypeName() == PrimitiveTypeName.INT96
        || (type.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
            && time.isAdjustedToUTC());
  }

  private static Map<String, String> arrowZones(String base64, @Nullable ZoneId stated) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.getInt(0) == CONTINUATION ? 8 : 4);
    Schema schema = (Schema) Message.getRootAsMessage(bytes.slice()).header(new Schema());
    Map<String, String> zones = new HashMap<>();
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Field field = schema.fields(i);
      if (field.typeType() == Type.Timestamp) {
        String name = ((Timestamp) field.type(new Timestamp())).timezone();
        if (name == null || name.isEmpty()) {
          zones.put(field.name(), "UTC"); // Wall-clock times, stored as if in UTC.
        } else if (stated == null) {
          zones.put(field.name(), name);
        }
      }
    }
    return zones;
  }

  /**
   * The zone of {@code as_of} in pandas' footer, which names it even if only the folders hold the
   * column.
   */
  public static @Nullable ZoneId pandasZone(DataFile file, Storage storage) {
    try (ParquetFileReader reader = ParquetSurvey.open(file, storage)) {
      String pandas = reader.getFileMetaData().getKeyValueMetaData().getOrDefault("pandas", "{}");
      for (JsonNode column : new ObjectMapper().readTree(pandas).path("columns")) {
        JsonNode name = column.path("metadata").path("timezone");
        if (name.isTextual() && Header.isAsOf(column.path("name").asText())) {
          return ZoneId.of(name.asText(), ZoneId.SHORT_IDS);
        }
      }
      return null;
    } catch (IOException | RuntimeException e) {
      throw file.unreadable(e);
    }
  }
}
