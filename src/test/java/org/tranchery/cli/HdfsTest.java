package org.tranchery.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tranchery.job.result.ResultTable;
import org.tranchery.store.StoredResults;

/** Input, job file and output on a real name node and data node. */
@Tag("slow")
class HdfsTest {
  private static final String INPUT = "data-samples/mbs";
  private static final String JOB = "jobs/mbs.json";

  @Test
  void aRunAndItsRerunGiveTheLocalResults(@TempDir File disk) throws IOException {
    String local = new File(disk, "local").toString();
    run(INPUT, JOB, local);
    try (MiniDFSCluster cluster =
        new MiniDFSCluster.Builder(new Configuration(), new File(disk, "hdfs")).build()) {
      FileSystem hdfs = cluster.getFileSystem();
      String desk = hdfs.getUri() + "/the desk";
      hdfs.copyFromLocalFile(new Path(INPUT), new Path(desk, "input"));
      hdfs.copyFromLocalFile(new Path(JOB), new Path(desk, "job.json"));
      run(desk + "/input", desk + "/job.json", desk + "/out");
      run(desk + "/input", desk + "/job.json", desk + "/out");

      assertThat(data(desk + "/out")).isEqualTo(data(local));
      assertThat(hdfs.listStatus(new Path(desk, "out")))
          .extracting(entry -> entry.getPath().getName())
          .containsExactlyInAnyOrderElementsOf(
              Arrays.stream(ResultTable.values()).map(ResultTable::label).toList());
      assertThat(hdfs.globStatus(new Path(desk, "out/runs/*/*"))).hasSize(1);
      assertThat(Invocation.of("show", "--output", desk + "/out").out()).contains("mbs");

      // As spark-submit --files job.json sets it, with HDFS as the default file system.
      Map<String, String> submitted =
          Map.of(
              "spark.hadoop.fs.defaultFS",
              "" + hdfs.getUri(),
              "spark.files",
              "" + new File(JOB).toURI());
      submitted.forEach(System::setProperty);
      try {
        run("/the desk/input", "mbs.json", "/the desk/out");
      } finally {
        submitted.keySet().forEach(System::clearProperty);
      }
      assertThat(data(desk + "/out")).isEqualTo(data(local));

      hdfs.setQuota(new Path(desk, "out"), Long.MAX_VALUE, 1 << 20);
      Invocation full = Invocation.of("run", "--input", desk + "/input", "--output", desk + "/out");
      assertThat(full.exit()).isEqualTo(Exit.BROKEN);
      assertThat(full.err()).contains("quota");
      assertThat(data(desk + "/out")).isEqualTo(data(local));
    }
  }

  private static void run(String input, String job, String output) {
    Invocation run = Invocation.of("run", "--input", input, "--job", job, "--output", output);
    assertThat(run.exit()).as(run.err()).isZero();
  }

  private static Map<ResultTable, List<Map<String, Object>>> data(String output)
      throws IOException {
    Map<ResultTable, List<Map<String, Object>>> tables = StoredResults.read(output, null);
    tables.remove(ResultTable.RUNS);
    tables.values().forEach(rows -> rows.sort(Comparator.comparing(Object::toString)));
    assertThat(tables.get(ResultTable.TRANCHE_PRICES)).isNotEmpty();
    return tables;
  }
}
