package org.tranchery.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MonotonePiecesTest {
  private static final double[] GRID = IntStream.rangeClosed(0, 10).mapToDouble(i -> i).toArray();

  @Test
  void separatesTwoRootsWithinOneGridStep() {
    MonotonePieces hill = new MonotonePieces(x -> -(x - 4.3) * (x - 4.3), GRID, 1e-12);
    List<MonotonePieces.Root> roots = hill.roots(-1e-8);
    assertThat(roots).extracting(MonotonePieces.Root::piece).containsExactly(0, 1);
    assertThat(roots.get(0).at()).isCloseTo(4.2999, within(1e-9));
    assertThat(roots.get(1).at()).isCloseTo(4.3001, within(1e-9));
    assertThat(hill.roots(1e-13)).hasSize(1);
    assertThat(hill.roots(1e-8)).isEmpty();
  }

  @Test
  void findsEveryRootOfAWave() {
    MonotonePieces wave = new MonotonePieces(Math::cos, GRID, 1e-12);
    assertThat(wave.roots(0).stream().mapToDouble(root -> root.at() / Math.PI).toArray())
        .containsExactly(new double[] {0.5, 1.5, 2.5}, within(1e-10));
    assertThat(wave.pieceAt(7)).isEqualTo(2);
    assertThat(wave.rootOn(3, 0)).isNaN();
    assertThat(wave.range()).isCloseTo(2, within(1e-12));
  }

  @Test
  void ignoresTurnsWithinTheNoise() {
    assertThat(new MonotonePieces(x -> 1e-7 * Math.cos(x), GRID, 1e-6).pieceAt(10)).isZero();
  }
}
