package org.tranchery.copula;

import org.tranchery.domain.Labelled;

/** The copulas that a job can name. */
public enum CopulaFamily implements Labelled {
  GAUSSIAN,
  DOUBLE_T,
  STUDENT_T,
  BASE_CORRELATION;

  public boolean hasNu() {
    return this == DOUBLE_T || this == STUDENT_T;
  }
}
