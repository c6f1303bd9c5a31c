package org.tranchery.loss;

import java.io.Serializable;

/** The settings of the methods that have any. */
public record MethodSettings(int hermiteOrder, int paths, long seed) implements Serializable {
  public static final MethodSettings DEFAULTS = new MethodSettings(5, 100_000, 20_170_624L);
}
