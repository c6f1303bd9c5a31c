package org.tranchery.loss;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import org.tranchery.copula.Copula;
import org.tranchery.domain.ListedPool;
import org.tranchery.domain.Pool;
import org.tranchery.domain.Refusal;

/** The engines of one pool, each built when first asked for. Not thread-safe. */
public final class PoolEngines {
  private final Pool pool;
  private final MethodSettings settings;
  private final boolean usesOwnLoadings;
  private final Map<Method, LossEngine> engines = new EnumMap<>(Method.class);
  private final Names names;

  /** Unless {@code usesOwnLoadings}, obligors that differ only in their loadings are alike. */
  public PoolEngines(Pool pool, MethodSettings settings, boolean usesOwnLoadings) {
    if (usesOwnLoadings) {
      requireLoadings(pool);
    }
    this.pool = pool;
    this.settings = settings;
    this.usesOwnLoadings = usesOwnLoadings;
    names = Names.of(pool, usesOwnLoadings);
  }

  private static void requireLoadings(Pool pool) {
    String needs = "rho is \"loadings\" but ";
    if (!(pool instanceof ListedPool listed)) {
      throw new Refusal(
          Refusal.Code.BAD_LOADINGS,
          needs + "a homogeneous pool has no loadings; list its obligors or give rho a number");
    }
    for (int i = 0; i < listed.size(); i++) {
      if (!listed.hasLoadings(i)) {
        throw new Refusal(
            Refusal.Code.BAD_LOADINGS,
            needs + "obligor " + listed.id(i) + " has no loading (loading_1, loading_2, ...)");
      }
    }
  }

  /** Refuses a copula that cannot carry the pool's loadings. */
  public void check(Copula copula) {
    if (usesOwnLoadings) {
      names.loadings().requireSupport(copula);
    }
  }

  public LossEngine engine(Method method) {
    return engines.computeIfAbsent(method, key -> key.create(this));
  }

  public Pool pool() {
    return pool;
  }

  public Names names() {
    return names;
  }

  MethodSettings settings() {
    return settings;
  }

  LossEngine byShape(Function<Names, LossEngine> homogeneous, Function<Names, LossEngine> listed) {
    return (names.isHomogeneous() ? homogeneous : listed).apply(names);
  }

  LossEngine homogeneousOnly(Function<Names, LossEngine> homogeneous) {
    if (!names.isHomogeneous()) {
      throw new Refusal(
          Refusal.Code.UNSUPPORTED_MODEL,
          "kl and kl_stirling need a homogeneous pool, but these obligors are unequal in loss,"
              + " default probability or loadings; use auto, exact or saddlepoint");
    }
    return homogeneous.apply(names);
  }
}
