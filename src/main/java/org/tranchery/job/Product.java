package org.tranchery.job;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** The versions of this release and of the tables that it writes. */
public final class Product {
  /** Rises only when an older release would misread the tables; a new column does not raise it. */
  public static final int FORMAT_VERSION = 1;

  private Product() {}

  public static String version() {
    try (InputStream in = Product.class.getResourceAsStream("product.properties")) {
      Properties properties = new Properties();
      properties.load(Objects.requireNonNull(in));
      return properties.getProperty("version", "unknown");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
