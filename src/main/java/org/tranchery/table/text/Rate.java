package org.tranchery.table.text;

import java.io.Serializable;

/**
 * A number that is not text, but shows its unit: a spreadsheet's 45%, or a job file's.
 *
 * @param shown as messages repeat it
 */
public record Rate(double fraction, String shown) implements Serializable {
  @Override
  public String toString() {
    return shown;
  }
}
