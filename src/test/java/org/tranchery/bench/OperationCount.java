package org.tranchery.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tranchery.math.simd.Kernels;

/**
 * Prints, as JSON by phase, the floating-point operations that one of the {@link Benchmarks} asks
 * of the {@link Kernels}. The counts per element are those of {@code VectorKernels}: additions,
 * subtractions and multiplications, with no comparisons, blends or changes of sign.
 */
public final class OperationCount {
  private static final String PROBABILITIES = "Conditional default probabilities";
  private static final String MOMENTS = "Conditional means and variances";
  private static final String RECURSION = "The recursion";

  private final Map<String, Long> phases = new LinkedHashMap<>();

  private OperationCount() {}

  public static void main(String[] name) throws ReflectiveOperationException, IOException {
    OperationCount count = new OperationCount();
    Kernels kernels = Kernels.ACTIVE;
    InvocationHandler counting =
        (proxy, method, arguments) -> {
          count.add(method.getName(), arguments);
          return method.invoke(kernels, arguments);
        };
    activate(
        Proxy.newProxyInstance(
            Kernels.class.getClassLoader(), new Class<?>[] {Kernels.class}, counting));
    Benchmarks benchmarks = new Benchmarks();
    count.phases.clear();
    Benchmarks.class.getMethod(name[0]).invoke(benchmarks);
    System.out.println(new ObjectMapper().writeValueAsString(count.phases));
  }

  private void add(String kernel, Object[] arguments) {
    switch (kernel) {
      case "lanes" -> {}
      case "linesAtNodes" -> add(PROBABILITIES, 2 * Kernels.BLOCK * length(arguments[1]));
      // A polynomial of degree 15 takes 33, its 32nd power 5, and the two tails 2.
      case "normalCdf" -> add(PROBABILITIES, 40 * length(arguments[0]));
      case "meanAndVarianceAtNodes" ->
          add(MOMENTS, 6 * Kernels.BLOCK * length(((double[][]) arguments[1])[1]));
      case "shiftCells", "shiftNodes" -> add(RECURSION, 5 * span(arguments, 2));
      // The five weights of four names take 25, and each cell 9.
      case "addFourBernoullis" -> add(RECURSION, 25L * (int) arguments[3] + 9 * span(arguments, 1));
      case "convolve" -> add(RECURSION, (2L * (int) arguments[5] - 1) * span(arguments, 1));
      default -> throw new IllegalStateException("the operations of " + kernel + " have no count");
    }
  }

  private void add(String phase, long operations) {
    phases.merge(phase, operations, Long::sum);
  }

  private static long length(Object array) {
    return ((double[]) array).length;
  }

  /** The length of a range that is given as two arguments in a row. */
  private static long span(Object[] arguments, int from) {
    return Math.max(0, (int) arguments[from + 1] - (int) arguments[from]);
  }

  /** {@link Kernels#ACTIVE} is final, for the compiler's sake, so only Unsafe can replace it. */
  private static void activate(Object kernels) throws ReflectiveOperationException {
    Class<?> type = Class.forName("sun.misc.Unsafe");
    Field instance = type.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Object unsafe = instance.get(null);
    Field active = Kernels.class.getField("ACTIVE");
    type.getMethod("putObject", Object.class, long.class, Object.class)
        .invoke(
            unsafe,
            type.getMethod("staticFieldBase", Field.class).invoke(unsafe, active),
            type.getMethod("staticFieldOffset", Field.class).invoke(unsafe, active),
            kernels);
  }
}
