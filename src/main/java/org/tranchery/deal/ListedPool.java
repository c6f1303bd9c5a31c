package org.tranchery.deal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.Limits;
import org.tranchery.check.Require;
import org.tranchery.share.ContentKey;

/**
 * A pool given obligor by obligor, held in columns and sorted by identifier, so that the order of
 * the input rows cannot change a sum.
 */
public final class ListedPool implements Pool {
  public static final int NO_SECTOR = -1;

  private static final long serialVersionUID = 1L;

  private final String[] ids;
  private final double[] notionals;
  private final double[] recoveries;
  private final double[][] loadingsByFactor;
  private final boolean[] hasLoadings;
  private final double notional;
  private final boolean amortises;
  private final String[] sectorNames;

  /** Empty where no obligor has a sector. */
  private final int[] sectors;

  /** Null where each obligor has one loan with a fixed balance. */
  private final @Nullable FacilityColumns loans;

  /** The obligors must be in ascending order of identifier. */
  public ListedPool(List<Obligor> obligors) {
    int size = obligors.size();
    Require.between("the number of obligors", size, 1, Limits.OBLIGOR_ROWS);
    int factors = obligors.stream().mapToInt(o -> o.loadings().length).max().orElse(0);
    ids = new String[size];
    notionals = new double[size];
    recoveries = new double[size];
    loadingsByFactor = new double[factors][size];
    hasLoadings = new boolean[size];
    for (int i = 0; i < size; i++) {
      Obligor obligor = obligors.get(i);
      int order = i == 0 ? 1 : obligor.id().compareTo(ids[i - 1]);
      if (order <= 0) {
        throw new IllegalArgumentException(
            "obligor_id " + obligor.id() + (order == 0 ? " is repeated" : " is out of order"));
      }
      ids[i] = obligor.id();
      notionals[i] = obligor.notional();
      recoveries[i] = obligor.recovery();
      hasLoadings[i] = obligor.loadings().length > 0;
      for (int k = 0; k < obligor.loadings().length; k++) {
        loadingsByFactor[k][i] = obligor.loadings()[k];
      }
    }
    notional = Arrays.stream(notionals).sum();
    Require.positive("the pool's total notional", notional);

    int loanCount = obligors.stream().mapToInt(o -> o.loans().size()).sum();
    Require.between("the number of loans", loanCount, 1, Limits.OBLIGOR_ROWS);
    amortises = obligors.stream().anyMatch(Obligor::repays);
    loans = amortises || loanCount > size ? new FacilityColumns(obligors, loanCount) : null;
    String[] names =
        obligors.stream()
            .map(Obligor::sector)
            .filter(Objects::nonNull)
            .distinct()
            .sorted()
            .toArray(String[]::new);
    sectorNames = names;
    sectors =
        obligors.stream()
            .limit(names.length == 0 ? 0 : size)
            .mapToInt(o -> o.sector() == null ? NO_SECTOR : Arrays.binarySearch(names, o.sector()))
            .toArray();
  }

  /** The pool of these obligors alone, whose indices must ascend. */
  public ListedPool select(int[] obligors) {
    return new ListedPool(Arrays.stream(obligors).mapToObj(this::obligor).toList());
  }

  public Obligor obligor(int obligor) {
    return obligor(obligor, loans(obligor));
  }

  /** With each loan's recovery changed by a function. */
  public Obligor obligor(int obligor, DoubleUnaryOperator recovery) {
    return obligor(
        obligor,
        loans(obligor).stream()
            .map(
                loan ->
                    new Facility(
                        loan.notional(), recovery.applyAsDouble(loan.recovery()), loan.repayment()))
            .toList());
  }

  /** Negative if the pool has no such obligor. */
  public int indexOf(String id) {
    return Arrays.binarySearch(ids, id);
  }

  private Obligor obligor(int obligor, List<Facility> itsLoans) {
    double[] loadings = new double[hasLoadings[obligor] ? factors() : 0];
    Arrays.setAll(loadings, k -> loadingsByFactor[k][obligor]);
    int sector = sector(obligor);
    return new Obligor(
        ids[obligor], itsLoans, sector == NO_SECTOR ? null : sectorNames[sector], loadings);
  }

  @Override
  public double notional() {
    return notional;
  }

  public double notional(int obligor) {
    return notionals[obligor];
  }

  @Override
  public long obligorCount() {
    return ids.length;
  }

  @Override
  public ContentKey composition() {
    return loans == null ? ContentKey.of(notionals, recoveries) : ContentKey.of(loans.contents());
  }

  @Override
  public boolean amortises() {
    return amortises;
  }

  public int loanCount() {
    return loans == null ? size() : loans.count();
  }

  public List<Facility> loans(int obligor) {
    return loans == null
        ? List.of(new Facility(notionals[obligor], recoveries[obligor], Repayment.NONE))
        : loans.of(obligor);
  }

  public int sectorCount() {
    return sectorNames.length;
  }

  /** An index into the sorted names of the sectors, or {@link #NO_SECTOR}. */
  public int sector(int obligor) {
    return sectors.length == 0 ? NO_SECTOR : sectors[obligor];
  }

  public String sectorName(int sector) {
    return sectorNames[sector];
  }

  public int size() {
    return ids.length;
  }

  public String id(int obligor) {
    return ids[obligor];
  }

  /** Of its loans, weighted by today's balance. */
  public double recovery(int obligor) {
    return recoveries[obligor];
  }

  public int factors() {
    return loadingsByFactor.length;
  }

  public boolean hasLoadings(int obligor) {
    return hasLoadings[obligor];
  }

  /** By factor, then obligor. The arrays are shared, and must not be written to. */
  public double[][] loadingsByFactor() {
    return loadingsByFactor;
  }

  public double loading(int obligor, int factor) {
    return loadingsByFactor[factor][obligor];
  }
}
