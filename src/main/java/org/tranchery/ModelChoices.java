package org.tranchery;

import java.util.List;
import java.util.function.Function;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.calibration.ShapeChoice;
import org.tranchery.calibration.Target;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.copula.ShapeParameter;
import org.tranchery.loss.RecoveryModel;
import org.tranchery.loss.method.Method;

/** Builds a model from the job file's names, and checks each choice as it is made. */
record ModelChoices(Model model) {
  static ModelChoices of(String copula) {
    return new ModelChoices(
        Model.withDefaults(named("copula", copula, ModelKind.all(), ModelKind::label)));
  }

  private static <T> T named(String key, String name, List<T> choices, Function<T, String> label) {
    List<String> labels = choices.stream().map(label).toList();
    require(labels.contains(name), key + " is " + name + " but must be one of " + labels);
    return choices.get(labels.indexOf(name));
  }

  ModelChoices withMethod(String name) {
    Method method = named("method", name, List.of(Method.values()), Method::label);
    return new ModelChoices(
        Model.of(model.kind(), method, model.target()).withRecovery(model.recovery()));
  }

  ModelChoices withTarget(String name) {
    Target target = named("target", name, List.of(Target.values()), Target::label);
    return new ModelChoices(
        Model.of(model.kind(), model.method(), target).withRecovery(model.recovery()));
  }

  ModelChoices withRecovery(String name) {
    return new ModelChoices(
        model.withRecovery(named("recovery", name, RecoveryModel.NAMED, RecoveryModel::label)));
  }

  ModelChoices withInterpolation(String name) {
    if (!(model.kind() instanceof ModelKind.Curve curve)) {
      throw new IllegalArgumentException(
          "the " + model.kind().label() + " copula interpolates nothing");
    }
    return with(
        new ModelKind.Curve(
            curve.mapping(),
            named("interpolation", name, List.of(Interpolation.values()), Interpolation::label)));
  }

  ModelChoices withRho(double value) {
    require(value >= 0 && value <= 1, "rho is " + value + " but must be between 0 and 1");
    return withRho(new RhoChoice.Fixed(value));
  }

  ModelChoices withRho(RhoChoice rho) {
    ModelKind.OfCopula copula = copula("takes rho from the quotes");
    return with(new ModelKind.OfCopula(copula.family(), rho, copula.shape(), copula.sectorRho()));
  }

  /** Equal ends fix the parameter. */
  ModelChoices withShape(String name, double min, double max) {
    ModelKind.OfCopula copula = copula("has no " + name);
    ShapeParameter parameter =
        copula
            .family()
            .shape()
            .filter(shape -> shape.name().equals(name))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the " + copula.label() + " copula has no " + name));
    require(
        parameter.allows(min) && parameter.allows(max) && min <= max,
        name + " must be " + parameter.limits() + ", and its range must ascend");
    ShapeChoice shape =
        min == max
            ? new ShapeChoice.Fixed(min)
            : new ShapeChoice.Search(min, max, ShapeChoice.Search.DEFAULT_POINTS);
    return with(new ModelKind.OfCopula(copula.family(), copula.rho(), shape, copula.sectorRho()));
  }

  private ModelKind.OfCopula copula(String otherwise) {
    if (model.kind() instanceof ModelKind.OfCopula copula) {
      return copula;
    }
    throw new IllegalArgumentException("the " + model.kind().label() + " model " + otherwise);
  }

  private ModelChoices with(ModelKind kind) {
    return new ModelChoices(
        Model.of(kind, model.method(), model.target()).withRecovery(model.recovery()));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
