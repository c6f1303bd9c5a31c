package org.tranchery.store;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk with a fault at its n-th step. Renames copy and delete, as an object store's. */
final class FaultyFiles extends LocalFiles {
  enum Fault {
    /** One step fails. */
    ERROR,
    /** One step takes effect but reports failure. */
    LOST_REPLY,
    /** No step works from then on, as for a killed process. */
    DEATH
  }

  private final Fault fault;
  private final Runnable beforeStep;
  private int stepsLeft;
  private boolean struck;

  private interface Step<T> {
    T take() throws IOException;
  }

  FaultyFiles(Fault fault, int goodSteps, Runnable beforeStep) throws IOException {
    super(new Configuration(false));
    this.fault = fault;
    this.stepsLeft = goodSteps;
    this.beforeStep = beforeStep;
  }

  boolean hasStruck() {
    return struck;
  }

  private <T> T step(Step<T> step) throws IOException {
    if (Thread.currentThread().getName().equals("tranchery-lease")) {
      return step.take();
    }
    if (stepsLeft <= 0) { // The states before the fault are those of the earlier attempts.
      beforeStep.run();
    }
    requireLife();
    if (stepsLeft-- != 0) {
      return step.take();
    }
    struck = true;
    if (fault == Fault.LOST_REPLY && step.take() instanceof FSDataOutputStream opened) {
      opened.close();
    }
    throw new IOException("No space left on device");
  }

  private void requireLife() throws IOException {
    if (struck && fault == Fault.DEATH) {
      throw new IOException("killed");
    }
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    return step(() -> super.create(path, overwrite, buffer, copies, block, progress));
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    return create(path, overwrite, buffer, copies, block, progress);
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    return exists(path) || step(() -> super.mkdirs(path));
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    step(() -> java.nio.file.Files.copy(pathToFile(from).toPath(), pathToFile(to).toPath()));
    return delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return step(() -> super.delete(path, recursive));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    requireLife();
    return super.listStatus(path);
  }
}
