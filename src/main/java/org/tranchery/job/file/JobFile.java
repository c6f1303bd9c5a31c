package org.tranchery.job.file;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.calibration.ShapeChoice;
import org.tranchery.calibration.Target;
import org.tranchery.calibration.skew.Interpolation;
import org.tranchery.calibration.skew.Mapping;
import org.tranchery.check.InputException;
import org.tranchery.check.Limits;
import org.tranchery.copula.CopulaFamily;
import org.tranchery.copula.Dependence;
import org.tranchery.copula.ShapeParameter;
import org.tranchery.job.Job;
import org.tranchery.job.TableInput;
import org.tranchery.loss.MethodSettings;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Scenario;
import org.tranchery.text.InputText;
import org.tranchery.text.Numerals;

/** Reads and writes the job file. */
public final class JobFile {
  public static final List<String> JOB_KEYS =
      List.of("models", "risk", "scenarios", "inputs", "deal_columns");
  private static final List<ShapeParameter> SHAPES =
      Arrays.stream(CopulaFamily.values())
          .flatMap(family -> family.shape().stream())
          .distinct()
          .toList();
  static final List<String> MODEL_KEYS =
      Stream.of(
              Stream.of(
                  "name",
                  "copula",
                  "method",
                  "price_with",
                  "quote_method",
                  "recovery",
                  "rho",
                  "sector_rho"),
              SHAPES.stream().map(ShapeParameter::name).distinct(),
              Stream.of("target", "mapping", "interpolation", "hermite_order", "paths", "seed"))
          .flatMap(keys -> keys)
          .toList();
  static final List<String> RANGE_KEYS = List.of("min", "max", "points");
  static final List<String> RISK_KEYS = List.of("levels", "obligors");
  static final String LOADINGS = "loadings";

  private static final int FEWEST_PATHS = 100;
  private static final int PROBLEMS_SHOWN = 50;

  private JobFile() {}

  /**
   * The job with its defaults filled in.
   *
   * @param name what messages call the file
   * @throws InputException with every mistake in the file
   */
  public static Job parse(byte[] bytes, String name) {
    if (bytes.length > Limits.JOB_FILE_BYTES) {
      throw new InputException(name + " is larger than the limit of 1 MB for a job file");
    }
    List<String> problems = new ArrayList<>();
    JobFileValue root = JobFileSyntax.parse(bytes, name, problems);
    root.isObjectOf(JOB_KEYS);
    JobFileValue models = root.get("models");
    Job job =
        new Job(
            models.isAbsent()
                ? Job.DEFAULT.models()
                : distinct(models, JobFile::model, Model::name, "the name"),
            risk(root.get("risk")),
            scenarios(root.get("scenarios")),
            InputsKey.read(root.get("inputs")),
            root.get("deal_columns").flag(false));
    if (!problems.isEmpty()) {
      int hidden = problems.size() - PROBLEMS_SHOWN;
      throw new InputException(
          problems.stream().limit(PROBLEMS_SHOWN).collect(Collectors.joining("\n"))
              + (hidden > 0 ? "\n... and " + hidden + " more" : ""));
    }
    return job;
  }

  /** One line of JSON that spells out every default and parses back to the same job. */
  public static String toJson(Job job) {
    return JobFileWriter.write(job);
  }

  /** The key {@code inputs} and its value, on several lines. */
  public static String inputsBlock(Map<String, TableInput> inputs) {
    return InputsKey.block(inputs);
  }

  private static Model model(JobFileValue model) {
    ModelKind kind = kind(model);
    Method method = model.get("method").choice(Method.AUTO);
    List<Method> priceWith =
        distinct(model.get("price_with"), item -> item.choice(method), Method::label, "the method");
    MethodSettings usual = MethodSettings.DEFAULTS;
    return new Model(
        Normalizer.normalize(model.get("name").text(kind.label()), Normalizer.Form.NFC),
        kind,
        method,
        priceWith.isEmpty() ? List.of(method) : priceWith,
        model.get("quote_method").choice(method),
        model.get("target").choice(Target.BASE_CORRELATION),
        new MethodSettings(
            (int) model.get("hermite_order").whole(1, Limits.HERMITE_ORDER, usual.hermiteOrder()),
            (int) model.get("paths").whole(FEWEST_PATHS, Limits.PATHS, usual.paths()),
            model.get("seed").whole(Long.MIN_VALUE, Long.MAX_VALUE, usual.seed())),
        RecoveryKey.read(model.get("recovery")));
  }

  /** Keys that do not apply to the kind are checked, then ignored. */
  private static ModelKind kind(JobFileValue model) {
    List<ModelKind> kinds = ModelKind.all();
    if (model.isObjectOf(MODEL_KEYS) && model.get("copula").isAbsent()) {
      String labels = kinds.stream().map(ModelKind::label).collect(Collectors.joining(", "));
      model.note(model.path() + " needs a copula, one of: " + labels);
    }
    ModelKind kind = model.get("copula").choice(kinds, ModelKind::label, kinds.get(0));
    RhoChoice rho = rho(model.get("rho"));
    ShapeParameter own =
        kind instanceof ModelKind.OfCopula copula ? copula.family().shape().orElse(null) : null;
    ShapeChoice shape = own == null ? new ShapeChoice.None() : shape(model.get(own.name()), own);
    SHAPES.stream()
        .filter(other -> own == null || !other.name().equals(own.name()))
        .forEach(other -> shape(model.get(other.name()), other));
    double sectorRho = sectorRho(model.get("sector_rho"), kind, rho);
    ModelKind curve =
        new ModelKind.Curve(
            model.get("mapping").choice(Mapping.LOSS_PROPORTION),
            model.get("interpolation").choice(Interpolation.LOSS));
    return kind instanceof ModelKind.OfCopula copula
        ? new ModelKind.OfCopula(copula.family(), rho, shape, sectorRho)
        : curve;
  }

  private static double sectorRho(JobFileValue value, ModelKind kind, RhoChoice rho) {
    double most = Dependence.MAX_WITHIN_SECTOR;
    String rule = "a fraction from 0 to " + most + " (0.1 for 10%)";
    double sectorRho = value.isAbsent() ? 0 : value.number(x -> x >= 0 && x <= most, rule, 0);
    String fault = null;
    if (kind instanceof ModelKind.Curve) {
      fault = "base correlations are those of one factor; use the copula gaussian or student_t";
    } else if (rho instanceof RhoChoice.Loadings) {
      fault = "rho is \"loadings\", which set every correlation; give rho a number";
    } else if (rho instanceof RhoChoice.Fixed fixed
        && !Dependence.fitsWithinSector(fixed.value(), sectorRho)) {
      fault = "it is added to rho, " + fixed.value() + ", and the sum must be at most " + most;
    }
    if (sectorRho > 0 && fault != null) {
      value.note(value.path() + " is " + sectorRho + " but " + fault);
    }
    return sectorRho;
  }

  private static RhoChoice rho(JobFileValue rho) {
    if (rho.isAbsent()) {
      return new RhoChoice.Calibrated();
    }
    if (LOADINGS.equals(rho.content())) {
      return new RhoChoice.Loadings();
    }
    String rule =
        "a fraction from 0 to 1 (0.3 for 30%) or \"loadings\", or be left out to calibrate";
    return new RhoChoice.Fixed(rho.number(x -> x >= 0 && x <= 1, rule, 0));
  }

  private static ShapeChoice shape(JobFileValue value, ShapeParameter parameter) {
    ShapeChoice.Search usual = ShapeChoice.Search.byDefault(parameter);
    if (value.isAbsent()) {
      return usual;
    }
    String rule = "a number " + parameter.limits();
    if (!(value.content() instanceof JobFileValue.Members)) {
      String orRange =
          ", or a range such as {\"min\": %s, \"max\": %s}"
              .formatted(Numerals.number(usual.min(), 12), Numerals.number(usual.max(), 12));
      return new ShapeChoice.Fixed(value.number(parameter::allows, rule + orRange, usual.min()));
    }
    value.isObjectOf(RANGE_KEYS);
    int problemsBefore = value.problems().size();
    double min = value.get("min").number(parameter::allows, rule, usual.min());
    double max = value.get("max").number(parameter::allows, rule, usual.max());
    if (min >= max && value.problems().size() == problemsBefore) {
      value.note(
          "%s has min %s and max %s, but min must be below max; to fix %s, give one number"
              .formatted(value.path(), min, max, parameter.name()));
    }
    int points = (int) value.get("points").whole(2, Limits.GRID_POINTS, usual.points());
    return new ShapeChoice.Search(min, max, points);
  }

  private static List<Scenario> scenarios(JobFileValue list) {
    List<Scenario> scenarios =
        list.isEmptyList()
            ? List.of()
            : distinct(list, ScenariosKey::read, Scenario::name, "the name");
    if (scenarios.size() > Limits.SCENARIOS) {
      list.note(
          "there are " + scenarios.size() + " scenarios, past the limit of " + Limits.SCENARIOS);
    }
    return scenarios;
  }

  private static Job.@Nullable Risk risk(JobFileValue risk) {
    if (risk.isAbsent() || !risk.isObjectOf(RISK_KEYS)) {
      return null;
    }
    String rule = "a fraction strictly between 0 and 1 (0.99 for 99%)";
    List<Double> levels =
        distinct(
            risk.get("levels"),
            level -> level.number(x -> x > 0 && x < 1, rule, 0),
            String::valueOf,
            "the level");
    return new Job.Risk(
        levels.isEmpty() ? Job.Risk.DEFAULT_LEVELS : levels, risk.get("obligors").flag(false));
  }

  /** The entries of a list that read without a problem; no two may share a label. */
  private static <T> List<T> distinct(
      JobFileValue list, Function<JobFileValue, T> read, Function<T, String> label, String what) {
    Map<String, T> byLabel = new LinkedHashMap<>();
    for (JobFileValue item : list.items()) {
      int problemsBefore = list.problems().size();
      T entry = read.apply(item);
      if (list.problems().size() == problemsBefore
          && byLabel.putIfAbsent(label.apply(entry), entry) != null) {
        item.note(
            "%s repeats %s %s; each must be unique"
                .formatted(item.path(), what, InputText.quote(label.apply(entry))));
      }
    }
    return List.copyOf(byLabel.values());
  }
}
