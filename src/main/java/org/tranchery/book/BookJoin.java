package org.tranchery.book;

import static org.tranchery.book.row.InputColumn.POOL_ID;
import static org.tranchery.book.row.InputTable.OBLIGORS;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.tranchery.book.assembly.BookEntry;
import org.tranchery.book.assembly.JoinContext;
import org.tranchery.book.assembly.Lookups;
import org.tranchery.book.assembly.Passes;
import org.tranchery.book.join.Outbox;
import org.tranchery.book.join.Outbox.Packet;
import org.tranchery.book.join.PartitionRows;
import org.tranchery.book.row.InputTable;
import org.tranchery.book.row.Reading;
import org.tranchery.book.row.RowChecker;
import org.tranchery.book.row.RowChecker.Source;
import org.tranchery.table.Storage;
import org.tranchery.text.VisibleText;

/**
 * The steps that bring each portfolio's rows into one partition, and then the {@link Passes} over
 * the partitions that build what they share. {@link #inPlace} takes them in order; Spark spreads
 * the same steps over executors.
 */
public final class BookJoin implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Up to this size one task reads the whole book, with no shuffle. */
  public static final long SMALL_BOOK_ROWS = 50_000;

  private final Storage storage;
  private final JoinContext context;
  private final List<Source> sources;
  private final boolean readsTwice;
  private final boolean sharesPools;

  BookJoin(Storage storage, JoinContext context, List<Source> sources) {
    this.storage = storage;
    this.context = context;
    this.sources = List.copyOf(sources);
    readsTwice = sources.stream().anyMatch(source -> source.reading() != Reading.EITHER);
    sharesPools = sources.stream().anyMatch(source -> source.has(POOL_ID));
  }

  public LocalDate date() {
    return context.date();
  }

  /** Those of these obligors that are in no pool. */
  Set<String> absentObligors(Set<String> names, Workers workers) {
    Storage files = storage;
    LocalDate date = date();
    List<Source> tapes = sources.stream().filter(source -> source.table() == OBLIGORS).toList();
    List<Workers.Work<String[]>> work =
        tapes.stream()
            .<Workers.Work<String[]>>map(
                source ->
                    () -> {
                      try (RowChecker reader = new RowChecker(source, files, date, Set.of())) {
                        return Stream.generate(reader::next)
                            .takeWhile(Objects::nonNull)
                            .map(row -> Objects.requireNonNull(row).name())
                            .map(VisibleText::appearance)
                            .filter(names::contains)
                            .distinct()
                            .toArray(String[]::new);
                      }
                    })
            .toList();
    boolean isSmall =
        tapes.stream().mapToLong(source -> source.split().rows()).sum() <= SMALL_BOOK_ROWS;
    Set<String> absent = new HashSet<>(names);
    (isSmall ? work.stream().map(Workers.Work::run) : workers.runAll(work, String[].class).stream())
        .flatMap(Stream::of)
        .forEach(absent::remove);
    return absent;
  }

  /** The rows of the files to read, of any date. */
  public long rows() {
    return sources.stream().mapToLong(source -> source.split().rows()).sum();
  }

  /**
   * The splits whose packets go through {@link Outbox#answerRequests}, or else straight to their
   * portfolios.
   */
  public List<Source> sources(boolean viaRequests) {
    return sources.stream()
        .filter(
            source ->
                switch (source.table()) {
                  case MARKET -> viaRequests;
                  case OBLIGORS -> viaRequests == sharesPools;
                  case PORTFOLIOS -> !viaRequests || context.hasMarket() || sharesPools;
                  default -> !viaRequests;
                })
        .toList();
  }

  /** Reads one of the {@link #sources}. The caller closes the stream. */
  public Stream<Packet> pack(Source source, boolean viaRequests, int partitions) {
    boolean requests = viaRequests && source.table() == InputTable.PORTFOLIOS;
    return Outbox.send(
        new RowChecker(
            source,
            storage,
            context.date(),
            context.otherDates().getOrDefault(source.table(), Set.of())),
        partitions,
        requests);
  }

  /** Unpacks the packets that reached a partition. */
  public PartitionRows unpack(Iterator<byte[]> packets) {
    return new PartitionRows(packets, readsTwice);
  }

  /** What the partitions share. */
  public Lookups lookups(Passes.Partitions partitions) {
    return Passes.lookups(context, partitions);
  }

  /** A partition's entries. */
  public Iterator<BookEntry> assemble(PartitionRows rows, Lookups lookups) {
    return Passes.assemble(context, rows, lookups);
  }

  public Iterator<BookEntry> inPlace() {
    Stream<Packet> answers = Outbox.answerRequests(packAll(true).map(Packet::bytes).iterator(), 1);
    PartitionRows rows =
        unpack(Stream.concat(answers, packAll(false)).map(Packet::bytes).iterator());
    return assemble(rows, lookups((pass, known) -> List.of(pass.run(rows, known))));
  }

  private Stream<Packet> packAll(boolean viaRequests) {
    return sources(viaRequests).stream().flatMap(source -> pack(source, viaRequests, 1));
  }
}
