package org.tranchery.share;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shared values that one thread has used lately, and those that were computed for it. */
public final class SharedValues {
  /** A few megabytes of typical values. The references are soft, in case the values are large. */
  private static final int KEPT = 256;

  private final Function<ContentKey, @Nullable Serializable> precomputed;
  private final Map<ContentKey, SoftReference<Serializable>> recent = new LinkedHashMap<>();
  private long computed;

  public SharedValues() {
    this(key -> null);
  }

  /** The function gives null for a value that it does not have. */
  public SharedValues(Function<ContentKey, @Nullable Serializable> precomputed) {
    this.precomputed = precomputed;
  }

  public <V extends Serializable> V get(Shared<V> request) {
    ContentKey key = request.key();
    SoftReference<Serializable> kept = recent.remove(key);
    Serializable value = kept == null ? null : kept.get();
    if (value == null) {
      value = precomputed.apply(key);
    }
    if (value == null) {
      value = request.compute();
      computed++;
    }
    recent.put(key, new SoftReference<>(value));
    if (recent.size() > KEPT) {
      recent.remove(recent.keySet().iterator().next());
    }
    return request.type().cast(value);
  }

  /** Null unless it was computed for this thread. It is not kept. */
  public @Nullable Serializable precomputed(ContentKey key) {
    return precomputed.apply(key);
  }

  /** How many values were not at hand. */
  public long computed() {
    return computed;
  }
}
