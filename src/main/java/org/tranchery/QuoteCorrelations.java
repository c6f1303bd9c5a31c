package org.tranchery;

import java.util.OptionalDouble;
import org.tranchery.job.result.ResultRow;

/**
 * The Gaussian correlations that one quoted tranche implies, as in the {@code implied_correlations}
 * table.
 */
public final class QuoteCorrelations {
  private final ResultRow.ImpliedCorrelation row;

  QuoteCorrelations(ResultRow.ImpliedCorrelation row) {
    this.row = row;
  }

  public double attachment() {
    return row.attachment();
  }

  public double detachment() {
    return row.detachment();
  }

  public OptionalDouble marketBase() {
    return Tranchery.optional(row.marketBase());
  }

  public OptionalDouble modelBase() {
    return Tranchery.optional(row.modelBase());
  }

  public OptionalDouble marketCompound() {
    return Tranchery.optional(row.marketCompound());
  }

  public OptionalDouble modelCompound() {
    return Tranchery.optional(row.modelCompound());
  }

  public OptionalDouble marketCompoundHigh() {
    return Tranchery.optional(row.marketCompoundHigh());
  }

  public OptionalDouble modelCompoundHigh() {
    return Tranchery.optional(row.modelCompoundHigh());
  }

  /** {@code ok}, or why a correlation is missing or has a twin. */
  public String status() {
    return row.status();
  }
}
