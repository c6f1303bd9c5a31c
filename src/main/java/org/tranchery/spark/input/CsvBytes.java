package org.tranchery.spark.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file's bytes, unzipped. It notes where a line starts every so often, so that a file whose
 * quoted cells may hold line breaks can still be split once the parser confirms a row starts there.
 */
final class CsvBytes extends FilterInputStream {
  /** A line, from 1, and the offset of its first byte. */
  record LineStart(long line, long offset) {}

  private static final int BUFFER = 1 << 16;

  private final Deque<LineStart> starts = new ArrayDeque<>();
  private final long spacing;
  private long position;
  private long lastNoted;
  private long line = 1;
  private byte previous;

  CsvBytes(InputStream bytes, long spacing) {
    super(bytes);
    this.spacing = spacing;
  }

  /** Gzip is known by its first bytes, whatever the file is called. */
  static InputStream open(DataFile file, Storage storage, long offset) throws IOException {
    FSDataInputStream raw = storage.open(file.path());
    try {
      boolean zipped = CsvEncoding.startsWith(raw.readNBytes(2), 0x1F, 0x8B);
      raw.seek(offset);
      return zipped ? new GZIPInputStream(raw, BUFFER) : raw;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** The noted start of exactly this line, if any. Lines must be asked for in order. */
  @Nullable LineStart startOf(long wanted) {
    while (!starts.isEmpty() && starts.getFirst().line() < wanted) {
      starts.removeFirst();
    }
    return !starts.isEmpty() && starts.getFirst().line() == wanted ? starts.removeFirst() : null;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    int count = in.read(into, from, length);
    for (int i = from; i < from + count; i++) {
      byte b = into[i];
      position++;
      if (b == '\r' || (b == '\n' && previous != '\r')) {
        line++;
      }
      if (b == '\n' && position - lastNoted >= spacing) {
        starts.addLast(new LineStart(line, position));
        lastNoted = position;
      }
      previous = b;
    }
    return count;
  }
}
