package org.tranchery.job.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.tranchery.calibration.Model;
import org.tranchery.calibration.ModelKind;
import org.tranchery.calibration.RhoChoice;
import org.tranchery.calibration.ShapeChoice;
import org.tranchery.job.Job;
import org.tranchery.loss.method.Method;
import org.tranchery.portfolio.Scenario;

/** Writes a job in the form that {@link JobFile} reads. */
final class JobFileWriter {
  private JobFileWriter() {}

  static String write(Job job) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeArrayFieldStart("models");
      for (Model model : job.models()) {
        write(model, json);
      }
      json.writeEndArray();
      if (job.risk() != null) {
        write(job.risk(), json);
      }
      if (job.dealColumns()) {
        json.writeBooleanField("deal_columns", true);
      }
      if (!job.scenarios().isEmpty()) {
        json.writeArrayFieldStart("scenarios");
        for (Scenario scenario : job.scenarios()) {
          ScenariosKey.write(scenario, json);
        }
        json.writeEndArray();
      }
      if (!job.inputs().isEmpty()) {
        InputsKey.write(job.inputs(), json);
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(Model model, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", model.name());
    json.writeStringField("copula", model.kind().label());
    json.writeStringField("method", model.method().label());
    json.writeArrayFieldStart("price_with");
    for (Method method : model.priceWith()) {
      json.writeString(method.label());
    }
    json.writeEndArray();
    json.writeStringField("quote_method", model.quoteMethod().label());
    if (model.kind() instanceof ModelKind.OfCopula copula) {
      write(copula, json);
    } else if (model.kind() instanceof ModelKind.Curve curve) {
      json.writeStringField("mapping", curve.mapping().label());
      json.writeStringField("interpolation", curve.interpolation().label());
    }
    RecoveryKey.write(model.recovery(), json);
    json.writeStringField("target", model.target().label());
    json.writeNumberField("hermite_order", model.settings().hermiteOrder());
    json.writeNumberField("paths", model.settings().paths());
    json.writeNumberField("seed", model.settings().seed());
    json.writeEndObject();
  }

  private static void write(ModelKind.OfCopula copula, JsonGenerator json) throws IOException {
    if (copula.rho() instanceof RhoChoice.Fixed rho) {
      json.writeNumberField("rho", rho.value());
    } else if (copula.rho() instanceof RhoChoice.Loadings) {
      json.writeStringField("rho", JobFile.LOADINGS);
    }
    if (copula.sectorRho() > 0) {
      json.writeNumberField("sector_rho", copula.sectorRho());
    }
    if (copula.shape() instanceof ShapeChoice.Fixed fixed) {
      json.writeNumberField(copula.shapeName(), fixed.value());
    } else if (copula.shape() instanceof ShapeChoice.Search range) {
      json.writeObjectFieldStart(copula.shapeName());
      json.writeNumberField("min", range.min());
      json.writeNumberField("max", range.max());
      json.writeNumberField("points", range.points());
      json.writeEndObject();
    }
  }

  private static void write(Job.Risk risk, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("risk");
    json.writeArrayFieldStart("levels");
    for (double level : risk.levels()) {
      json.writeNumber(level);
    }
    json.writeEndArray();
    json.writeBooleanField("obligors", risk.obligors());
    json.writeEndObject();
  }
}
