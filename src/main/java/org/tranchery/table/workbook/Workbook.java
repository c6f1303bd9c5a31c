package org.tranchery.table.workbook;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.table.DataFile;
import org.tranchery.table.Storage;

/** An open .xlsx file. Its zipped bytes and shared strings are in memory, and its rows stream. */
final class Workbook implements Closeable {
  private static final String SAVE_AGAIN = "; save it as an Excel Workbook (.xlsx) or as CSV";

  private final byte[] bytes;
  private final ReadableWorkbook reader;

  Workbook(DataFile file, Storage storage) throws IOException {
    if (file.length() > Limits.WORKBOOK_BYTES) {
      throw new InputException(
          "%s is larger than the limit of %s MB for a workbook; save it as CSV"
              .formatted(file.name(), Limits.WORKBOOK_BYTES >> 20));
    }
    try (InputStream in = storage.open(file.path())) {
      bytes = in.readAllBytes();
    }
    if (bytes.length < Long.BYTES) {
      throw new InputException(file.name() + " is empty, so is no workbook");
    }
    if (ReadableWorkbook.isOLE2Header(bytes)) {
      throw new InputException(
          file.name()
              + " is an old .xls workbook, or has a password"
              + SAVE_AGAIN
              + ", with no password");
    }
    if (!ReadableWorkbook.isOOXMLZipHeader(bytes)) {
      throw new InputException(
          file.name() + " is not a workbook; if it is CSV, its name must end in .csv");
    }
    if (file.name().matches("(?is).*\\.(ods|xlsb)")) {
      throw new InputException(file.name() + " is in a format that is not read" + SAVE_AGAIN);
    }
    reader = open(bytes);
    if (sheets().stream().anyMatch(sheet -> sheet.getId() == null)) {
      throw new InputException(file.name() + " is a Strict Open XML workbook" + SAVE_AGAIN);
    }
  }

  private static ReadableWorkbook open(byte[] bytes) throws IOException {
    try {
      return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
    } catch (ExcelReaderException e) {
      if (!"null not found".equals(e.getMessage())) {
        throw e;
      }
      // The library's words for a workbook that has no styles, and so no number formats.
      return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(false, true));
    }
  }

  List<Sheet> sheets() {
    return reader.getSheets().toList();
  }

  boolean countsDaysFrom1904() {
    return reader.isDate1904();
  }

  /** The sheet's merged ranges, which follow its rows in the file, and which the library skips. */
  @SuppressWarnings("deprecation") // Spark 3.5's Commons Compress has no ZipFile.builder().
  List<String> mergedRanges(Sheet sheet) throws IOException {
    List<String> parts = new ArrayList<>();
    List<String> ranges = new ArrayList<>();
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(bytes))) {
      visit(
          zip,
          "xl/_rels/workbook.xml.rels",
          "Relationship",
          link -> {
            if (sheet.getId().equals(link.getAttributeValue(null, "Id"))) {
              parts.add(link.getAttributeValue(null, "Target"));
            }
          });
      for (String part : parts) {
        visit(
            zip,
            part.startsWith("/") ? part.substring(1) : "xl/" + part,
            "mergeCell",
            merge -> ranges.add(merge.getAttributeValue(null, "ref")));
      }
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
    return ranges;
  }

  private static void visit(
      ZipFile zip, String part, String element, Consumer<XMLStreamReader> visitor)
      throws IOException, XMLStreamException {
    ZipArchiveEntry entry = zip.getEntry(part);
    if (entry == null) {
      return;
    }
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals(element)) {
          visitor.accept(xml);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
