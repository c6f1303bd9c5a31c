package org.tranchery.math.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.fixture.TestObligor;
import org.tranchery.fixture.TestPool;
import org.tranchery.loss.BaseTranches;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.method.Method;
import org.tranchery.loss.method.PoolEngines;

/** Every vector width, interpreted or compiled, gives the very bits of the scalar kernels. */
class SameDigitsTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";

  private static List<String> run(String... options) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(List.of(options));
    command.addAll(
        List.of("-Xbatch", "-cp", System.getProperty("java.class.path"), Digits.class.getName()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output
        .lines()
        .filter(line -> !line.startsWith("WARNING") && !line.startsWith("Picked up"))
        .toList();
  }

  /** A width that the processor lacks is emulated, which still tests its order of operations. */
  @Test
  void everyWidthGivesTheScalarDigits() throws IOException, InterruptedException {
    List<String> scalar = run();
    assertThat(scalar).hasSizeGreaterThan(5).first().isEqualTo("1 lanes");
    for (int lanes : new int[] {2, 4, 8}) {
      List<String> vector = run(MODULE, "-Dtranchery.lanes=" + lanes);
      assertThat(vector.get(0)).isEqualTo(lanes + " lanes");
      assertThat(vector.subList(1, vector.size())).isEqualTo(scalar.subList(1, scalar.size()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Dtranchery.kernels=scalar", "-XX:TieredStopAtLevel=1"})
  void theScalarKernelsRunWhereTheOthersAreUnwantedOrWouldBeSlow(String option)
      throws IOException, InterruptedException {
    assertThat(run(MODULE, option, "-Drounds=0").get(0)).isEqualTo("1 lanes");
  }

  /** Prints the lane count, then a hash of each kernel's results and the digits of some prices. */
  public static final class Digits {
    private Digits() {}

    /** The rounds are enough for each kernel's loops to be compiled on the way. */
    public static void main(String[] arguments) {
      Kernels kernels = Kernels.ACTIVE;
      System.out.println(kernels.lanes() + " lanes");
      int rounds = Integer.getInteger("rounds", 2_000);
      SplittableRandom random = new SplittableRandom(1);
      int[] hashes = new int[12];
      for (int round = 0; round < rounds; round++) {
        double[] u = random.doubles(400 + round % 11).toArray();
        double[][] out = new double[hashes.length][];
        Arrays.setAll(
            out,
            k ->
                Arrays.stream(u)
                    .map(x -> k < 2 ? Math.scalb(x - 0.6, (int) (1e4 * x) % 13) : x)
                    .toArray());
        kernels.exp(out[0]);
        kernels.normalCdf(out[1]);
        kernels.log(out[2]);
        kernels.linesAtNodes(u, Arrays.copyOf(out[2], 50), out[1], out[3]);
        double[][] sums = new double[6][Kernels.BLOCK];
        kernels.addCumulants(u, new double[][] {u, u, out[1], out[2], out[3], u}, sums);
        hashes[4] += Arrays.deepHashCode(sums);
        kernels.meanAndVarianceAtNodes(
            u, new double[][] {u, Arrays.copyOf(out[1], 50), out[2]}, sums);
        out[4] = Arrays.stream(sums).flatMapToDouble(Arrays::stream).toArray();
        kernels.shiftCells(out[5], out[5], 19, 395, round % 18, u[0], u[1], u[2]);
        kernels.shiftNodes(out[6], out[6], 32, 400, 8 * (round % 4), u);
        kernels.addFourBernoullis(out[7], 8, 400, 8 * (1 + round % 3), u, 16);
        int[] shifts = {0, 3 + 5 * (round % 2), 9, 17, 24};
        kernels.convolve(out[8], 27, 395, shifts, u, 1 + round % 5);
        kernels.correlate(out[9], 3, 371, shifts, u, 1 + round % 5);
        kernels.addWithMoments(out[11], 24, 384, u[3] - 0.5, u, 8);
        kernels.dot(u, round % 7, out[2], 5, 384, out[10]);
        Arrays.setAll(hashes, k -> 31 * hashes[k] + Arrays.hashCode(out[k]));
      }
      System.out.println(Arrays.toString(hashes));
      for (int size = 20; size <= 60 && rounds > 0; size += 40) {
        printPrices(size);
      }
    }

    /**
     * The smaller pool has a loss unit, and takes blocks of nodes; the larger has a long lattice.
     */
    private static void printPrices(int size) {
      SplittableRandom random = new SplittableRandom(size);
      List<TestObligor> loans =
          IntStream.range(0, size)
              .mapToObj(
                  i ->
                      new TestObligor(
                          "n" + i,
                          size == 20 ? 1 + i / 15 : random.nextDouble(1, 2),
                          TestPool.probability(random.nextDouble(0.02, 0.1)),
                          0.4))
              .toList();
      PoolEngines engines = TestPool.listed(loans).engines(null, MethodSettings.DEFAULTS, false);
      for (CopulaFamily family : List.of(CopulaFamily.GAUSSIAN, CopulaFamily.CLAYTON)) {
        for (Method method : List.of(Method.AUTO, Method.HERMITE, Method.SADDLEPOINT)) {
          Dependence dependence = new Dependence(family.create(0), 0.2);
          System.out.println(
              engines
                  .engine(method)
                  .expectedLosses(dependence, 1, BaseTranches.base(0.25, 0.05))
                  .base()[0]);
        }
      }
    }
  }
}
