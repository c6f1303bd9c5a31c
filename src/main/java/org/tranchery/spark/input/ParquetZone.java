package org.tranchery.spark.input;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Map;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/**
 * The zone in which a file's {@code as_of} instants are dated; null if nothing states one. Parquet
 * keeps only UTC, so midnight in Paris would fall on the day before. pandas and Polars leave the
 * zone in an Arrow schema beside Parquet's own.
 */
record ParquetZone(@Nullable ZoneId zone) implements Serializable {
  /**
   * An Arrow message starts with this marker, then its length; before 2019, with the length alone.
   */
  private static final int CONTINUATION = -1;

  static ParquetZone of(Header header, Map<String, String> metadata, ReadOptions options) {
    String arrowSchema = metadata.get("ARROW:schema");
    for (int i = 0; i < header.slots().length; i++) {
      if (header.slots()[i] == InputColumn.AS_OF.slot() && arrowSchema != null) {
        ZoneId stored = storedZone(arrowSchema, header.names().get(i), options.timeZone());
        if (stored != null) {
          return new ParquetZone(stored);
        }
      }
    }
    return new ParquetZone(options.timeZone());
  }

  Object date(Instant instant) {
    return zone == null ? instant : LocalDate.ofInstant(instant, zone);
  }

  private static @Nullable ZoneId storedZone(
      String base64, String column, @Nullable ZoneId override) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getMimeDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.getInt(0) == CONTINUATION ? 8 : 4);
    Schema schema = (Schema) Message.getRootAsMessage(bytes.slice()).header(new Schema());
    for (int i = 0; i < schema.fieldsLength(); i++) {
      Field field = schema.fields(i);
      if (column.equals(field.name()) && field.typeType() == Type.Timestamp) {
        String name = ((Timestamp) field.type(new Timestamp())).timezone();
        if (name == null || name.isEmpty()) {
          return ZoneOffset.UTC; // Wall-clock times, stored as if in UTC.
        }
        return override != null ? override : ZoneId.of(name, ZoneId.SHORT_IDS);
      }
    }
    return null;
  }
}
