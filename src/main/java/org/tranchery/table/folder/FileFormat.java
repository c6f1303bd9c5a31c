package org.tranchery.table.folder;

import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;
import org.tranchery.table.SurveyedFile;
import org.tranchery.table.TableSchema;
import org.tranchery.table.csv.CsvSurvey;
import org.tranchery.table.parquet.ParquetSurvey;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.table.workbook.WorkbookSurvey;

/** The formats of a table's files. A new format is one constant and its reader. */
public enum FileFormat {
  CSV("CSV", "[ct]sv(\\.gz)?", "(txt|tab|psv|dat)(\\.gz)?", "line", CsvSurvey::of),
  PARQUET("Parquet", "parquet", "parq|pq", "row", ParquetSurvey::of),
  WORKBOOK("Excel", "xls[xm]", "xlsb?|ods", "row", WorkbookSurvey::of);

  private interface Surveyor {
    SurveyedFile survey(TableSchema table, DataFile file, Storage storage, ReadOptions options)
        throws IOException;
  }

  final String title;
  final String rowWord;
  private final Pattern extension;
  private final Pattern anyExtension;

  @SuppressWarnings("ImmutableEnumChecker") // A static method.
  private final Surveyor surveyor;

  /** A file with one of the {@code others} extensions is a table only if the job names it. */
  FileFormat(String title, String extension, String others, String rowWord, Surveyor surveyor) {
    this.title = title;
    this.extension = Pattern.compile("(?i)\\.(" + extension + ")$");
    anyExtension = Pattern.compile("(?i)\\.(" + extension + "|" + others + ")$");
    this.rowWord = rowWord;
    this.surveyor = surveyor;
  }

  /** Reads the file once, to learn all that executors need to read its rows. */
  public static SurveyedFile survey(
      TableSchema table, DataFile file, Storage storage, ReadOptions options) {
    try {
      return of(file.name()).surveyor.survey(table, file, storage, options);
    } catch (IOException | RuntimeException e) {
      throw file.unreadable(e);
    }
  }

  /** Hive gives Parquet files no extension. */
  static FileFormat of(String name) {
    return Arrays.stream(values())
        .filter(format -> format.anyExtension.matcher(name).find())
        .findFirst()
        .orElse(PARQUET);
  }

  /** Whether the name ends as those of some format's files do. */
  public static boolean isTableFile(String name) {
    return of(name).anyExtension.matcher(name).find();
  }

  /** The name without the extension of a format. */
  static String stem(String name) {
    return of(name).extension.matcher(name).replaceFirst("");
  }
}
