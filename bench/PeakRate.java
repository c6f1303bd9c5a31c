import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Prints the most floating-point operations that a core does in a second. Six chains of additions
 * and six of multiplications stay in registers, in the widest vectors, and none waits for another.
 * Like the kernels, they use no fused multiply-add. It runs from its source, since the tests are
 * compiled without the Vector API.
 */
final class PeakRate {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int CHAINS = 12;
  private static final int OPERATIONS = CHAINS << 12;
  private static final int CALLS_A_ROUND = 200;

  private PeakRate() {}

  /** Takes the best round within so many seconds of CPU time, which must include the warm-up. */
  public static void main(String[] seconds) {
    // A vector for each chain, and one for the operand. Ones keep the products normal.
    double[] start = new double[(CHAINS + 1) * LANES];
    Arrays.fill(start, 1);
    double[] end = new double[LANES];
    long best = Long.MAX_VALUE;
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long deadline = threads.getCurrentThreadCpuTime() + Long.parseLong(seconds[0]) * 1_000_000_000;
    while (threads.getCurrentThreadCpuTime() < deadline) {
      long began = System.nanoTime();
      for (int call = 0; call < CALLS_A_ROUND; call++) {
        runChains(start, end);
      }
      best = Math.min(best, System.nanoTime() - began);
    }
    System.out.println(1e9 * OPERATIONS * CALLS_A_ROUND / best);
  }

  private static void runChains(double[] start, double[] end) {
    DoubleVector sum0 = DoubleVector.fromArray(SPECIES, start, 0);
    DoubleVector sum1 = DoubleVector.fromArray(SPECIES, start, LANES);
    DoubleVector sum2 = DoubleVector.fromArray(SPECIES, start, 2 * LANES);
    DoubleVector sum3 = DoubleVector.fromArray(SPECIES, start, 3 * LANES);
    DoubleVector sum4 = DoubleVector.fromArray(SPECIES, start, 4 * LANES);
    DoubleVector sum5 = DoubleVector.fromArray(SPECIES, start, 5 * LANES);
    DoubleVector product0 = DoubleVector.fromArray(SPECIES, start, 6 * LANES);
    DoubleVector product1 = DoubleVector.fromArray(SPECIES, start, 7 * LANES);
    DoubleVector product2 = DoubleVector.fromArray(SPECIES, start, 8 * LANES);
    DoubleVector product3 = DoubleVector.fromArray(SPECIES, start, 9 * LANES);
    DoubleVector product4 = DoubleVector.fromArray(SPECIES, start, 10 * LANES);
    DoubleVector product5 = DoubleVector.fromArray(SPECIES, start, 11 * LANES);
    DoubleVector operand = DoubleVector.fromArray(SPECIES, start, CHAINS * LANES);
    for (int step = OPERATIONS / (CHAINS * LANES); step > 0; step--) {
      sum0 = sum0.add(operand);
      product0 = product0.mul(operand);
      sum1 = sum1.add(operand);
      product1 = product1.mul(operand);
      sum2 = sum2.add(operand);
      product2 = product2.mul(operand);
      sum3 = sum3.add(operand);
      product3 = product3.mul(operand);
      sum4 = sum4.add(operand);
      product4 = product4.mul(operand);
      sum5 = sum5.add(operand);
      product5 = product5.mul(operand);
    }
    DoubleVector sums = sum0.add(sum1).add(sum2).add(sum3).add(sum4).add(sum5);
    DoubleVector products =
        product0.add(product1).add(product2).add(product3).add(product4).add(product5);
    sums.add(products).intoArray(end, 0);
  }
}
