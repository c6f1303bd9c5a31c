package org.tranchery.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A book whose identifiers carry invisible characters is read as the clean one is. */
class InvisibleCharactersTest {
  /** Braces mark one use of each identifier, and one optional heading. */
  private static final Map<String, String> TABLES =
      Map.of(
          "portfolios.csv",
          """
          portfolio_id,market_id,maturity,discount_curve_id,pool_id,reference_id
          {index},{cdx},2031-12-20,{ois},{names},
          bespoke,,2031-12-20,ois,names,{index}
          """,
          "obligors.csv",
          """
          portfolio_id,obligor_id,loan_id,notional,curve_id,{sector}
          names,first,one,10,acme,{steel}
          {names},{first},{two},20,{acme},steel
          names,second,three,30,acme,steel
          """,
          "market.csv",
          """
          as_of,market_id,detachment,base_correlation
          2026-12-18,cdx,0.03,0.2
          2026-12-18,{cdx},0.06,0.3
          """,
          "tranches.csv",
          """
          portfolio_id,tranche_id,attachment,detachment,position,book,currency
          index,equity,0,0.03,1,desk,EUR
          {index},{senior},0.03,0.06,1,{desk},{EUR}
          bespoke,equity,0,0.03,1,desk,EUR
          """,
          "credit_curves.csv",
          "curve_id,tenor,recovery,par_spread\n{acme},{3Y},0.4,0.01\nacme,5Y,0.4,0.02\n",
          "discount_curves.csv",
          "curve_id,tenor,zero_rate\n{ois},3Y,0.01\nois,5Y,0.03\n");

  @TempDir Path folder;

  /** The first half of the identifier is <, and the second is >. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "\033[1;31m<>\033[0m",
        "\033[01;31m\033[K<\033[m\033[K>",
        "<>\033(B\033[m",
        "\u009b32m<>\u009b0m",
        "\033]8;;file:///a\033\\<>\033]8;;\007",
        "\007<\b>\177",
        "\u202a<>\u202c",
        "\u200e <\u00ad> \u2060",
        "<\u200b\u200d>\ufe0f",
        "\u3164<\ufeff>\udb40\udc20\u0085"
      })
  void everyIdentifierOfEveryTableIsReadWithoutThem(String form) {
    TestBook clean = book("clean", id -> id);
    TestBook pasted =
        book("pasted", id -> form.replace("<", id.substring(0, 1)).replace(">", id.substring(1)));

    assertThat(clean.priced()).containsExactly("bespoke", "index");
    assertThat(pasted.contents()).isEqualTo(clean.contents());
  }

  /** Persian with a non-joiner, Hebrew with a mark of direction, emoji, and Hive's separator. */
  @ParameterizedTest
  @ValueSource(
      strings = {"وام\u200cها", "א\u200fב", "👩\u200d💼", "❤\ufe0f", "12\0013", "a\u00a0b"})
  void thoseThatMeanSomethingStay(String id) {
    TestBook book =
        TestBook.good(folder).with("portfolios.csv", TestBook.POOL_HEADER + id + ",m,1,1,0.1,0\n");

    assertThat(book.priced()).containsExactly(id);
  }

  @Test
  void aPointThatDiffersInOneOfThoseFailsItsCurve() {
    for (List<String> ids : List.of(List.of("وام\u200cها", "وامها"), List.of("a\tb", "a b"))) {
      TestBook book =
          book("book", id -> id)
              .with(
                  "obligors.csv",
                  "portfolio_id,obligor_id,notional,curve_id\nnames,x,1," + ids.get(1))
              .with(
                  "credit_curves.csv",
                  "curve_id,tenor,recovery,par_spread\n%s,3Y,0.4,0.01\n%s,5Y,0.4,0.02\n"
                      .formatted(ids.get(0), ids.get(1)));

      assertThat(book.priced()).isEmpty();
      assertThat(book.failures()).anyMatch(failure -> failure.contains("spell them alike"));
    }
  }

  private TestBook book(String name, UnaryOperator<String> written) {
    TestBook book = TestBook.at(folder.resolve(name)).calibrated();
    TABLES.forEach(
        (file, text) ->
            book.with(
                file,
                Pattern.compile("\\{(\\w+)}")
                    .matcher(text)
                    .replaceAll(id -> Matcher.quoteReplacement(written.apply(id.group(1))))));
    return book;
  }
}
