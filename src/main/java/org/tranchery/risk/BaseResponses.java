package org.tranchery.risk;

import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tranchery.copula.Dependence;
import org.tranchery.loss.BaseTranches;

/** How a model finds the responses of its base tranches at one date. */
@FunctionalInterface
interface BaseResponses {
  /** Strikes times outcomes in one pass of an engine, which bounds its memory. */
  int MAX_SENSITIVITIES = 6_000_000;

  /** Hands over the response of E[min(L, K)] at each strike K of the tranches, once. */
  void forEach(Exposure exposure, BaseTranches tranches, Sink sink);

  /** Takes the response at a strike. */
  @FunctionalInterface
  interface Sink {
    void accept(double strike, Response response);
  }

  /** One copula for all strikes. */
  static BaseResponses of(Dependence dependence) {
    return (exposure, tranches, sink) -> {
      int batch = Math.max(1, MAX_SENSITIVITIES / exposure.state().outcomes() - 1);
      Set<Double> done = new HashSet<>();
      for (int from = 0; from < tranches.size(); from += batch) {
        BaseTranches part =
            tranches.select(
                IntStream.range(from, Math.min(tranches.size(), from + batch)).toArray());
        DoubleFunction<Response> found = exposure.baseLosses(dependence, part);
        for (double strike : part.strikes()) {
          if (done.add(strike)) {
            sink.accept(strike, found.apply(strike));
          }
        }
      }
    };
  }

  /** A Gaussian copula of its own for each strike. */
  static BaseResponses gaussian(DoubleUnaryOperator rhoAt) {
    return (exposure, tranches, sink) -> {
      for (double strike : tranches.strikes()) {
        BaseTranches alone = BaseTranches.base(strike, tranches.narrowestAt(strike));
        Dependence dependence = Dependence.gaussian(rhoAt.applyAsDouble(strike));
        sink.accept(strike, exposure.baseLosses(dependence, alone).apply(strike));
      }
    };
  }
}
