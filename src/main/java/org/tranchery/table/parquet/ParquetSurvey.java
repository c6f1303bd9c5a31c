package org.tranchery.table.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.tranchery.check.InputException;
import org.tranchery.table.DataFile;
import org.tranchery.table.FileSurvey;
import org.tranchery.table.Header;
import org.tranchery.table.RowCursor;
import org.tranchery.table.Split;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.TableSchema.CellType;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.text.InputText;

/**
 * Opens and surveys Parquet files. Each is read by its own schema, so a folder's files may differ.
 */
public final class ParquetSurvey {
  private static final long SPLIT_ROWS = 200_000;
  private static final int MAGIC_BYTES = 4;

  private ParquetSurvey() {}

  public static SurveyedFile of(
      TableSchema table, DataFile file, Storage storage, ReadOptions options) throws IOException {
    requireMagic(file, storage);
    try (ParquetFileReader reader = open(file, storage)) {
      MessageType schema = reader.getFileMetaData().getSchema();
      List<String> names = new ArrayList<>(schema.getFields().stream().map(Type::getName).toList());
      WriterMetadata metadata = WriterMetadata.of(reader, names, options.timeZone());
      if (metadata.index() != null) {
        names.add(metadata.index().name());
      }
      Header header = Header.of(table, file, names);
      List<BlockMetaData> groups = reader.getRowGroups();
      requireCodecs(groups, file);
      FileSurvey survey = new FileSurvey(header, options);
      if (file.name().contains("/")
          && reader.getFileMetaData().getKeyValueMetaData().containsKey("iceberg.schema")) {
        survey.doubt(
            "its files were written by Iceberg, and may hold rows that the table has since deleted; name it as a \"table\" under the job key inputs, or export it as plain Parquet");
      }
      List<Integer> fields = surveyedFields(header, schema);
      RowCursor rows =
          new ParquetSplit.Cursor(
              reader,
              header,
              fields::contains,
              new ParquetSplit(0, groups.size(), 0, reader.getRecordCount(), metadata));
      // If no column needs a survey, the first row shows all that the folders say.
      while ((rows.line() == 0 || !fields.isEmpty() || metadata.index() != null) && rows.next()) {
        survey.add(rows.cells, rows.line());
      }
      return survey.finish(splits(groups, metadata), true);
    }
  }

  public static ParquetFileReader open(DataFile file, Storage storage) throws IOException {
    ParquetReadOptions options =
        HadoopReadOptions.builder(storage.hadoop())
            .usePageChecksumVerification(true)
            .withCodecFactory(new BrotliCodecs(HadoopCodecs.newFactory(storage.hadoop(), 0)))
            .build();
    return ParquetFileReader.open(
        new InputFile() {
          @Override
          public long getLength() {
            return file.length();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(storage.open(file.path()));
          }

          @Override
          public String toString() {
            return file.name();
          }
        },
        options);
  }

  /** Dates, numbers stored as text, and what fills two columns. */
  private static List<Integer> surveyedFields(Header header, MessageType schema) {
    List<Integer> fields = new ArrayList<>();
    for (int field = 0; field < schema.getFieldCount(); field++) {
      Type type = schema.getType(field);
      if (header.slots()[field] == Header.IGNORED) {
        continue;
      }
      if (!type.isPrimitive() || type.isRepetition(Type.Repetition.REPEATED)) {
        throw new InputException(
            "%s: the column %s holds lists or structs, but must hold one value a row"
                .formatted(header.file().name(), InputText.quote(type.getName())));
      }
      CellType cells = header.table().typeAt(header.slots()[field]);
      if (cells == CellType.DATE
          || header.copies().containsValue(header.slots()[field])
          || (cells == CellType.NUMBER && ParquetValues.isText(type.asPrimitiveType()))) {
        fields.add(field);
      }
    }
    return fields;
  }

  private static List<Split> splits(List<BlockMetaData> groups, WriterMetadata metadata) {
    List<Split> splits = new ArrayList<>();
    long before = 0;
    for (int first = 0; first < groups.size(); ) {
      int end = first;
      long rows = 0;
      while (end < groups.size() && rows < SPLIT_ROWS) {
        rows += groups.get(end++).getRowCount();
      }
      splits.add(new ParquetSplit(first, end, before, rows, metadata));
      before += rows;
      first = end;
    }
    return splits;
  }

  private static void requireCodecs(List<BlockMetaData> groups, DataFile file) {
    if (groups.stream()
        .flatMap(group -> group.getColumns().stream())
        .anyMatch(column -> column.getCodec() == CompressionCodecName.LZO)) {
      throw new InputException(
          file.name()
              + " is compressed with LZO, for which Spark ships no decoder; write it with snappy or zstd");
    }
  }

  private static void requireMagic(DataFile file, Storage storage) throws IOException {
    if (file.length() == 0) {
      throw new InputException(file.name() + " is empty (0 bytes), so is no Parquet file");
    }
    try (FSDataInputStream bytes = storage.open(file.path())) {
      if (!isMagic(bytes)) {
        throw new InputException(
            file.name() + " is not a Parquet file; if it is CSV, its name must end in .csv");
      }
      bytes.seek(Math.max(0, file.length() - MAGIC_BYTES));
      if (!isMagic(bytes)) {
        throw new InputException(
            file.name()
                + " is truncated: its Parquet footer is missing. Was it copied or written in full?");
      }
    }
  }

  /** PAR1, or PARE in an encrypted file. */
  private static boolean isMagic(InputStream bytes) throws IOException {
    return new String(bytes.readNBytes(MAGIC_BYTES), StandardCharsets.US_ASCII).startsWith("PAR");
  }
}
