package org.tranchery.share;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one task's work, such as its dates, which other cores may compute beforehand.
 *
 * <p>The task is first rehearsed in slices. Each runs the task's own code, computes only its share
 * of the parts, and throws all else away. The task proper then finds them by name, and computes any
 * that is missing. So a part must depend on nothing that another part of its rehearsal gives; then
 * the digits are the same however many slices there were. Not thread-safe.
 */
public final class Parts {
  /** For a task that computes everything itself. */
  public static final Parts NONE = new Parts("", name -> null, null);

  private final String prefix;
  private final Function<String, @Nullable Serializable> known;
  private final @Nullable Slice slice;
  private final Map<String, Integer> uses = new HashMap<>();

  /** Parts are dealt to the slices in turn, in the order that the task asks for them. */
  private static final class Slice {
    final int count;
    final BiConsumer<String, Serializable> keep;
    int turn;

    Slice(int index, int count, BiConsumer<String, Serializable> keep) {
      this.count = count;
      this.keep = keep;
      turn = count - index;
    }

    boolean takesNext() {
      return turn++ % count == 0;
    }
  }

  private Parts(
      String prefix, Function<String, @Nullable Serializable> known, @Nullable Slice slice) {
    this.prefix = prefix;
    this.known = known;
    this.slice = slice;
  }

  /** The function gives a part by its name, or null if it was not computed. */
  public static Parts of(Function<String, @Nullable Serializable> known) {
    return new Parts("", known, null);
  }

  /** One of {@code count} slices of a rehearsal, which hands what it computes to {@code keep}. */
  public Parts slice(int index, int count, BiConsumer<String, Serializable> keep) {
    return new Parts(prefix, known, new Slice(index, count, keep));
  }

  /** For work that a slice needs all of. */
  public Parts whole() {
    return slice == null ? this : new Parts(prefix, known, null);
  }

  public boolean isSlice() {
    return slice != null;
  }

  /** Whether nothing is computed elsewhere. */
  public boolean isNone() {
    return equals(NONE);
  }

  /**
   * Those of one step of the work. Steps of one name are told apart by their order, so a loop whose
   * length depends on results, such as a refinement, must be within a step of its own.
   */
  public Parts within(String step) {
    return isNone()
        ? this
        : new Parts(prefix + step + uses.merge(step, 1, Integer::sum) + "/", known, slice);
  }

  /** Hands over a step's parts in order, one at a time; a slice hands over none. */
  public <V extends Serializable> void forEach(
      String step, int count, Class<V> type, IntFunction<V> compute, Consumer<V> sink) {
    Parts own = within(step);
    for (int part = 0; part < count; part++) {
      if (slice == null) {
        Serializable value = isNone() ? null : known.apply(own.prefix + part);
        sink.accept(value == null ? compute.apply(part) : type.cast(value));
      } else if (slice.takesNext()) {
        slice.keep.accept(own.prefix + part, compute.apply(part));
      }
    }
  }

  /** The same as a list. */
  public <V extends Serializable> List<V> list(
      String step, int count, Class<V> type, IntFunction<V> compute) {
    List<V> values = new ArrayList<>();
    forEach(step, count, type, compute, values::add);
    return values;
  }
}
