package org.tranchery.table.csv;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tranchery.book.TestBook;
import org.tranchery.deal.HomogeneousPool;
import org.tranchery.deal.ListedPool;
import org.tranchery.deal.RegularTerm;
import org.tranchery.deal.Tranche;
import org.tranchery.market.DiscountCurve;
import org.tranchery.market.FlatHazard;
import org.tranchery.market.Quote;
import org.tranchery.portfolio.Portfolio;
import org.tranchery.table.text.ReadOptions;
import org.tranchery.table.text.ReadOptions.DateOrder;
import org.tranchery.table.text.ReadOptions.DecimalMark;

/** One book of all four tables, saved in the ways that people save it. */
class CsvFormsTest {
  private static final String PORTFOLIOS =
      """
      portfolio_id,market_id,notional,obligor_count,hazard_rate,recovery,horizon_years,discount_rate
      007,index,1250000.5,125,0.07,0.4,5,-0.005
      Crédit,index,,,,,,
      """;
  private static final String OBLIGORS =
      """
      portfolio_id,obligor_id,notional,default_probability,recovery,loading_1,loading_2
      Crédit,a,1250000.5,0.07,0.25,0.383,-0.319
      Crédit,b,2000,0.0678,0.4,,0.5
      """;
  private static final String MARKET =
      """
      as_of,market_id,detachment,base_correlation,upfront,running_spread
      2026-12-18,index,0.03,,0.1034,0.05
      2026-12-18,index,0.07,,,0.004159
      2026-12-18,index,0.1,0.29,,
      2026-12-03,index,0.03,0.2,,
      """;
  private static final String TRANCHES =
      """
      portfolio_id,tranche_id,attachment,detachment,running_spread
      007,équité,0,0.03,0.004159
      007,senior,0.07,1,
      """;

  @TempDir Path folder;

  @Test
  void theCleanBookIsReadAsWritten() {
    List<Portfolio> book = save("clean", text -> text.getBytes(UTF_8)).portfolios();

    Portfolio index = book.get(0);
    assertThat(index.id()).isEqualTo("007");
    assertThat(index.deal().pool()).isEqualTo(new HomogeneousPool(1250000.5, 125, 0.4));
    assertThat(index.market().creditCurves()).containsExactly(FlatHazard.ofRate(0.07, 5));
    assertThat(index.market().discountCurve()).isEqualTo(new DiscountCurve.Flat(-0.005));
    assertThat(index.deal().term()).isEqualTo(new RegularTerm(5, 4));
    assertThat(index.deal().tranches())
        .containsExactly(
            new Tranche("équité", 0, 0.03, 0.004159), new Tranche("senior", 0.07, 1, 0));
    assertThat(index.market().quotes())
        .containsExactly(
            new Quote(0, 0.03, Quote.Kind.SPREAD, 0.1034, 0.05, "market.csv line 2"),
            new Quote(0.03, 0.07, Quote.Kind.SPREAD, 0, 0.004159, "market.csv line 3"),
            new Quote(0.07, 0.1, Quote.Kind.BASE_CORRELATION, 0.29, 0, "market.csv line 4"));
    ListedPool tape = (ListedPool) book.get(1).deal().pool();
    assertThat(book.get(1).deal().term()).isNull();
    assertThat(tape.notional()).isEqualTo(1252000.5);
    assertThat(List.of(tape.loading(0, 1), tape.loading(1, 0), tape.loading(1, 1)))
        .containsExactly(-0.319, 0.0, 0.5);
  }

  static Stream<Arguments> forms() {
    return Stream.of(
        bytes("byte-order mark", text -> ("\uFEFF" + text).getBytes(UTF_8)),
        bytes("Excel's Unicode text", t -> ("\uFEFF" + t.replace(',', '\t')).getBytes(UTF_16LE)),
        bytes("UTF-16 with no mark", text -> text.getBytes(UTF_16LE)),
        bytes("Windows-1252", text -> text.getBytes(CsvEncoding.WESTERN)),
        bytes("gzip", CsvFormsTest::gzip),
        text("CRLF", text -> text.replace("\n", "\r\n")),
        text("CR", text -> text.replace('\n', '\r')),
        text("no last line end", String::strip),
        text("semicolons", text -> "sep=;\n" + text.replace(',', ';')),
        text("German", t -> t.replace(',', ';').replace('.', ',').replace("1250000", "1.250.000")),
        text("thousands", text -> text.replace("1250000.5", "\"1,250,000.50\"")),
        text("units", text -> text.replace("0.07", "7 %").replace("0.004159", "41.59bp")),
        text("scientific", text -> text.replace("0.07", "7.00E-02")),
        text("loud header", t -> header(t, h -> h.toUpperCase(Locale.ROOT).replace('_', ' '))),
        text("title", text -> "Book of 18 December, by portfolio_id\n,,\n" + text),
        text("empty rows", text -> text.replace("\n", "\n\n,,,\n")),
        text("empty columns", text -> text.replace("\n", ",,\n")),
        text("padding", text -> text.replace(",", " ,\u00A0")),
        text("all quoted", t -> t.replaceAll("(?m)^(.+)$", "\"$1\"").replace(",", "\",\"")),
        text("quoted line breaks", text -> text.replace("\n", ",\"a,\nb\"\n")),
        text("index column", text -> text.replaceAll("(?m)^(?=.)", "0,").substring(1)),
        text("guarded zeros", text -> text.replace("007,", "=\"007\",")),
        text("decomposed accents", text -> text.replace("é", "e\u0301")),
        text("nulls", text -> text.replace(",,", ",NaN,").replace(",,", ",NULL,")),
        text("US dates", text -> text.replaceAll("2026-12-(\\d\\d)", "12/$1/2026")),
        text("European dates", text -> text.replaceAll("2026-12-(\\d\\d)", "$1.12.2026")),
        text("joined files", t -> t + t.lines().findFirst().orElseThrow()),
        text("rows reversed", CsvFormsTest::reversed));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormIsTheCleanBook(Function<String, byte[]> form) {
    TestBook saved = save("saved", form);

    assertThat(saved.date()).isEqualTo(TestBook.DATE);
    assertThat(saved.contents()).isEqualTo(save("clean", t -> t.getBytes(UTF_8)).contents());
  }

  @Test
  void aFlagSettlesOnlyTheFilesThatLeaveItOpen() {
    TestBook book =
        TestBook.good(folder)
            .with(
                "portfolios.csv",
                ("as_of;"
                        + TestBook.POOL_HEADER.replace(',', ';')
                        + "12/03/2026;Пул;м;2.000;1.000;7%;65%")
                    .getBytes(Charset.forName("windows-1251")))
            .with("market.csv", "as_of,market_id,detachment,price\n2026-03-12,м,0.03,0.43\n")
            .with("tranches.csv", "as_of," + TestBook.TRANCHE_HEADER + "03/31/2026,Пул,t,0,0.03\n")
            .using(new ReadOptions(DecimalMark.COMMA, DateOrder.DMY, "windows-1251", null));

    assertThat(book.failures()).isEmpty();
    assertThat(book.date()).isEqualTo(LocalDate.of(2026, 3, 12));
    assertThat(book.portfolios().get(0).deal().pool())
        .isEqualTo(new HomogeneousPool(2000, 1000, 0.65));
    assertThat(book.portfolios().get(0).market().creditCurves())
        .containsExactly(FlatHazard.ofProbability(0.07, 1));
  }

  @Test
  void aFoldersFilesMayDifferAndOtherDatesAreNotRead() {
    TestBook book =
        TestBook.at(folder)
            .with("portfolios/a.csv", TestBook.POOL_HEADER + "a,m,100,10,0.07,0.65\n")
            .with(
                "portfolios/market_id=m/b.csv",
                "recovery;default_probability;obligor_count;notional;portfolio_id\n0,65;0,07;10;100;b\n")
            .with("portfolios/_SUCCESS", "")
            .with("market/as_of=2026-12-18/q.csv", "market_id,detachment,price\nm,0.03,0.4\n")
            .with("market/as_of=2026-12-17/q.csv", "not a table");

    assertThat(book.priced()).containsExactly("a", "b");
    assertThat(book.portfolios().get(1).deal().pool())
        .isEqualTo(book.portfolios().get(0).deal().pool());
    assertThat(book.portfolios().get(1).market().creditCurves())
        .isEqualTo(book.portfolios().get(0).market().creditCurves());
  }

  @Test
  void aDatedRowHoldsOnItsDateAlone() {
    TestBook book =
        TestBook.good(folder)
            .with("market.csv", TestBook.MARKET + "2026-12-17,m,0.03,0.2\n")
            .with(
                "portfolios.csv",
                "as_of,"
                    + TestBook.POOL_HEADER
                    + "2026-12-17,old,m,1,1,0.1,0\n2026-12-18,new,m,1,1,0.1,0\n,always,m,1,1,0.1,0\n");

    assertThat(book.priced()).containsExactly("always", "new");
    assertThat(book.on(TestBook.DATE.minusDays(1)).priced()).containsExactly("always", "old");
  }

  @Test
  void likelyMisspellingsAreWarnedOf() {
    TestBook book =
        TestBook.good(folder)
            .with(
                "portfolios.csv",
                "horizon_yaers,desk," + TestBook.POOL_HEADER + "5,x,p,m,1,1,0.1,0\n")
            .with("tranche.csv", TestBook.TRANCHE_HEADER);

    assertThat(book.surveyed().warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("'tranche.csv' is ignored", "tranches.csv"),
            warning -> assertThat(warning).contains("'horizon_yaers'", "mean horizon_years?"));
  }

  private TestBook save(String name, Function<String, byte[]> form) {
    return TestBook.at(folder.resolve(name))
        .with("portfolios.csv", form.apply(PORTFOLIOS))
        .with("obligors.csv", form.apply(OBLIGORS))
        .with("market.csv", form.apply(MARKET))
        .with("tranches.csv", form.apply(TRANCHES));
  }

  private static Arguments bytes(String name, Function<String, byte[]> form) {
    return argumentSet(name, form);
  }

  private static Arguments text(String name, UnaryOperator<String> form) {
    return bytes(name, text -> form.apply(text).getBytes(UTF_8));
  }

  private static String header(String text, UnaryOperator<String> change) {
    int end = text.indexOf('\n');
    return change.apply(text.substring(0, end)) + text.substring(end);
  }

  private static String reversed(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    Collections.reverse(lines.subList(1, lines.size()));
    return String.join("\n", lines);
  }

  private static byte[] gzip(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(bytes)) {
      zip.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    return bytes.toByteArray();
  }
}
