package org.tranchery.loss;

import org.tranchery.domain.Labelled;

/** The loss methods that a job can name. */
public enum Method implements Labelled {
  AUTO,
  EXACT,
  LHP,
  KL,
  KL_STIRLING,
  NORMAL,
  HERMITE,
  SADDLEPOINT,
  MONTE_CARLO
}
