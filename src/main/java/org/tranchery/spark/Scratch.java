package org.tranchery.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.tranchery.check.InputException;
import org.tranchery.table.TypedPath;

/**
 * A temporary folder that the driver and every executor see. It is made when first wanted, and
 * removed when closed, or else when the JVM exits.
 */
public final class Scratch implements AutoCloseable {
  private static final String PREFIX = "tranchery-";

  private final SparkHost spark;
  private final @Nullable String parent;
  private @Nullable Path root;

  /** With no {@code parent}: the temporary folder under a local master, else the user's home. */
  public Scratch(SparkHost spark, @Nullable String parent) {
    this.spark = spark;
    this.parent = parent;
  }

  /** The full address of a file or folder in it. */
  public String child(String name) {
    try {
      if (root == null) {
        Path made = create();
        made.getFileSystem(spark.hadoop()).deleteOnExit(made);
        root = made;
      }
      return new Path(root, name).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException(
              "cannot make a scratch folder; give another --scratch: " + e.getMessage(), e));
    }
  }

  private Path create() throws IOException {
    Configuration hadoop = spark.hadoop();
    if (parent == null && spark.get().master().startsWith("local")) {
      return new Path("file", null, Files.createTempDirectory(PREFIX).toUri().getPath());
    }
    if (parent == null && "file".equals(FileSystem.getDefaultUri(hadoop).getScheme())) {
      throw new InputException(
          "this cluster has no default file system, so give --scratch: a folder for temporary files that the driver and every executor see");
    }
    Path above = parent != null ? TypedPath.of(parent) : FileSystem.get(hadoop).getHomeDirectory();
    FileSystem files = above.getFileSystem(hadoop);
    Path folder = files.makeQualified(new Path(above, PREFIX + UUID.randomUUID()));
    if (!files.mkdirs(folder)) {
      throw new IOException("cannot create " + folder);
    }
    return folder;
  }

  @Override
  public void close() {
    try {
      if (root != null) {
        FileSystem files = root.getFileSystem(spark.hadoop());
        files.delete(root, true);
        files.cancelDeleteOnExit(root);
        root = null;
      }
    } catch (IOException e) {
      // The outcome stands, and the JVM tries again when it exits.
    }
  }
}
