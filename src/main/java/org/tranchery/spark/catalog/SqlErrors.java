package org.tranchery.spark.catalog;

import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.AnalysisException;
import org.tranchery.check.InputException;
import org.tranchery.table.StorageOutage;

/** Tells the mistakes that Spark SQL finds in a request from faults that a retry may cure. */
final class SqlErrors {
  private SqlErrors() {}

  /** Makes the call; {@code failure} says what could not be done if it fails. */
  static <T> T explain(String failure, Supplier<T> call) {
    try {
      return call.get();
    } catch (InputException e) {
      throw e;
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      if (e instanceof AnalysisException
          || ExceptionUtils.indexOfType(e, ClassNotFoundException.class) >= 0) {
        throw new InputException(failure + ": " + firstLine(e), e);
      }
      throw new StorageOutage(failure + ": " + rootMessage(e), e);
    }
  }

  static String rootMessage(Throwable error) {
    return firstLine(ExceptionUtils.getRootCause(error));
  }

  /** The later ones hold a query plan. */
  private static String firstLine(Throwable error) {
    return Objects.toString(error.getMessage(), error.toString()).lines().findFirst().orElse("");
  }
}
