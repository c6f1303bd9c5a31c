package org.tranchery.calibration;

import java.io.Serializable;
import java.util.List;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;

/** One model of a job, with its defaults filled in. */
public record Model(
    String name,
    ModelKind kind,
    Method method,
    List<Method> priceWith,
    Method quoteMethod,
    Target target,
    MethodSettings settings,
    RecoveryModel recovery)
    implements Serializable {

  public Model {
    priceWith = List.copyOf(priceWith);
  }

  /** A model that calibrates, prices and converts quotes with one method. */
  public static Model of(ModelKind kind, Method method, Target target) {
    return new Model(
        kind.label(),
        kind,
        method,
        List.of(method),
        method,
        target,
        MethodSettings.DEFAULTS,
        RecoveryModel.FIXED);
  }

  public static Model withDefaults(ModelKind kind) {
    return of(kind, Method.AUTO, Target.BASE_CORRELATION);
  }

  public static Model withDefaults(CopulaFamily family) {
    return withDefaults(ModelKind.OfCopula.withDefaults(family));
  }

  public Model withRecovery(RecoveryModel other) {
    return new Model(name, kind, method, priceWith, quoteMethod, target, settings, other);
  }

  public boolean needsQuotes() {
    return kind.needsQuotes();
  }
}
