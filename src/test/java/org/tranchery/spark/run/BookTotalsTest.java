package org.tranchery.spark.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tranchery.job.result.ResultRow;

class BookTotalsTest {
  /** Parts that cancel leave a remainder that any rounded sum would lose. */
  @Test
  void totalsAreExactHoweverTheWorkIsSplit() {
    Random random = new Random(3);
    List<Double> parts = new ArrayList<>(List.of(0.125));
    for (int i = 0; i < 200; i++) {
      double part = Math.pow(10, 20 * random.nextDouble());
      parts.addAll(List.of(part, -part));
    }
    for (int partitions : new int[] {1, 2, 7}) {
      Collections.shuffle(parts, random);
      List<BookTotals> pricing = Stream.generate(BookTotals::new).limit(partitions + 2L).toList();
      for (double figure : parts) {
        PositionFigures.Part part = new PositionFigures.Part();
        part.positions = 1;
        part.mtm = figure;
        part.cs01 = figure;
        for (String obligor : Arrays.asList(null, "a", "b")) {
          pricing
              .get(random.nextInt(pricing.size()))
              .add(new BookTotals.Key("desk", "EUR", "m", obligor), "p", part);
        }
      }
      List<ResultRow> rows = new ArrayList<>();
      for (int i = 0; i < partitions; i++) {
        BookTotals merged = new BookTotals();
        for (BookTotals totals : pricing) {
          merged.merge(totals.split(partitions).get(i));
        }
        merged.rows(i, partitions).forEach(rows::add);
      }
      assertThat(rows)
          .containsExactlyInAnyOrder(
              new ResultRow.BookValue("desk", "EUR", "m", 401, 0.125, "complete", null),
              new ResultRow.BookRisk("desk", "EUR", "m", "a", 0.125, null, "complete", null),
              new ResultRow.BookRisk("desk", "EUR", "m", "b", 0.125, null, "complete", null));
    }
  }
}
