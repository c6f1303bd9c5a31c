package org.tranchery.table.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.tranchery.text.VisibleText;

/** Turns the values of one Parquet column, of any type, into cells. */
final class ParquetValues extends PrimitiveConverter {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long SECONDS_A_DAY = 86_400;

  private final PrimitiveType type;
  private final @Nullable LogicalTypeAnnotation meaning;
  private final boolean half;
  private final @Nullable ZoneId zone;
  private final @Nullable Object[] cells;
  private final int slot;
  private @Nullable Object[] dictionary = {};

  /** Puts each value in {@code cells[slot]}. */
  ParquetValues(PrimitiveType type, WriterMetadata metadata, @Nullable Object[] cells, int slot) {
    this.type = type;
    zone = metadata.zoneOf(type.getName());
    this.cells = cells;
    this.slot = slot;
    meaning = type.getLogicalTypeAnnotation();
    half = String.valueOf(meaning).equals("FLOAT16"); // Spark 3.5's Parquet lacks its class.
  }

  static boolean isText(PrimitiveType type) {
    return type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
        && !(type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation);
  }

  @Override
  public boolean hasDictionarySupport() {
    return true;
  }

  @Override
  public void setDictionary(Dictionary values) {
    dictionary = new Object[values.getMaxId() + 1];
    for (int id = 0; id < dictionary.length; id++) {
      switch (type.getPrimitiveTypeName()) {
        case INT32 -> addInt(values.decodeToInt(id));
        case INT64 -> addLong(values.decodeToLong(id));
        case FLOAT -> addFloat(values.decodeToFloat(id));
        case DOUBLE -> addDouble(values.decodeToDouble(id));
        default -> addBinary(values.decodeToBinary(id));
      }
      dictionary[id] = cells[slot];
    }
  }

  @Override
  public void addValueFromDictionary(int id) {
    cells[slot] = dictionary[id];
  }

  @Override
  public void addBoolean(boolean value) {
    cells[slot] = String.valueOf(value);
  }

  @Override
  public void addDouble(double value) {
    cells[slot] = value;
  }

  @Override
  public void addFloat(float value) {
    cells[slot] = NarrowFloats.ofSingle(value);
  }

  @Override
  public void addInt(int value) {
    addLong(isUnsigned() ? Integer.toUnsignedLong(value) : value);
  }

  @Override
  public void addLong(long value) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      cells[slot] = BigDecimal.valueOf(value, decimal.getScale());
    } else if (meaning instanceof DateLogicalTypeAnnotation) {
      cells[slot] = LocalDate.ofEpochDay(value);
    } else if (meaning instanceof TimestampLogicalTypeAnnotation timestamp) {
      Instant instant =
          switch (timestamp.getUnit()) {
            case MILLIS -> Instant.ofEpochMilli(value);
            case MICROS -> Instant.EPOCH.plus(value, ChronoUnit.MICROS);
            case NANOS -> Instant.EPOCH.plusNanos(value);
          };
      cells[slot] =
          timestamp.isAdjustedToUTC()
              ? date(instant)
              : LocalDate.ofInstant(instant, ZoneOffset.UTC);
    } else if (value < 0 && isUnsigned()) {
      cells[slot] = new BigDecimal(Long.toUnsignedString(value));
    } else {
      cells[slot] = value;
    }
  }

  @Override
  public void addBinary(Binary value) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      cells[slot] = new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale());
    } else if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
      long nanosOfDay = bytes.getLong();
      cells[slot] =
          date(
              Instant.ofEpochSecond(
                  (bytes.getInt() - JULIAN_DAY_OF_1970) * SECONDS_A_DAY, nanosOfDay));
    } else if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.BIG_ENDIAN);
      cells[slot] = new UUID(bytes.getLong(), bytes.getLong()).toString();
    } else if (half) {
      cells[slot] =
          NarrowFloats.ofHalf(value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort());
    } else {
      cells[slot] = VisibleText.trim(value.toStringUsingUTF8());
    }
  }

  private Object date(Instant instant) {
    return zone == null ? instant : LocalDate.ofInstant(instant, zone);
  }

  private boolean isUnsigned() {
    return meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }
}
