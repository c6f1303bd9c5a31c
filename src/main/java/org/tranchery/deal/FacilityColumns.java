package org.tranchery.deal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The loans of a pool's obligors in arrays, which are far smaller to keep and to send than objects.
 * An obligor's loans are sorted by their terms, so that the order of the input cannot change a sum.
 */
final class FacilityColumns implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final List<Amortisation> AMORTISATIONS = List.of(Amortisation.values());
  private static final Comparator<Facility> ORDER =
      Comparator.comparingDouble(Facility::notional)
          .thenComparingDouble(Facility::recovery)
          .thenComparingDouble(loan -> loan.repayment().termYears())
          .thenComparing(loan -> loan.repayment().amortisation())
          .thenComparingDouble(loan -> loan.repayment().coupon())
          .thenComparingDouble(loan -> loan.repayment().prepaymentRate());

  private final int[] firstLoans;
  private final double[] notionals;
  private final double[] recoveries;
  private final double[] terms;
  private final byte[] amortisations;
  private final double[] coupons;
  private final double[] prepaymentRates;

  FacilityColumns(List<Obligor> obligors, int count) {
    firstLoans = new int[obligors.size() + 1];
    notionals = new double[count];
    recoveries = new double[count];
    terms = new double[count];
    amortisations = new byte[count];
    coupons = new double[count];
    prepaymentRates = new double[count];
    int next = 0;
    for (int i = 0; i < obligors.size(); i++) {
      for (Facility loan : obligors.get(i).loans()) {
        notionals[next] = loan.notional();
        recoveries[next] = loan.recovery();
        terms[next] = loan.repayment().termYears();
        amortisations[next] = (byte) AMORTISATIONS.indexOf(loan.repayment().amortisation());
        coupons[next] = loan.repayment().coupon();
        prepaymentRates[next++] = loan.repayment().prepaymentRate();
      }
      firstLoans[i + 1] = next;
    }
  }

  static List<Facility> sorted(List<Facility> loans) {
    return loans.size() == 1 ? List.copyOf(loans) : loans.stream().sorted(ORDER).toList();
  }

  int count() {
    return notionals.length;
  }

  List<Facility> of(int obligor) {
    List<Facility> loans = new ArrayList<>(firstLoans[obligor + 1] - firstLoans[obligor]);
    for (int k = firstLoans[obligor]; k < firstLoans[obligor + 1]; k++) {
      Repayment repayment =
          new Repayment(
              terms[k], AMORTISATIONS.get(amortisations[k]), coupons[k], prepaymentRates[k]);
      loans.add(new Facility(notionals[k], recoveries[k], repayment));
    }
    return loans;
  }

  /** Every column, in the form that a content key reads. */
  List<double[]> contents() {
    double[] starts = new double[firstLoans.length];
    Arrays.setAll(starts, i -> firstLoans[i]);
    double[] kinds = new double[amortisations.length];
    Arrays.setAll(kinds, k -> amortisations[k]);
    return List.of(starts, notionals, recoveries, terms, kinds, coupons, prepaymentRates);
  }
}
