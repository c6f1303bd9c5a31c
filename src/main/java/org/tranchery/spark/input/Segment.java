package org.tranchery.spark.input;

import java.nio.ByteBuffer;

/**
 * Consecutive rows of one table that share an owner, packed as bytes.
 *
 * @param rows how many rows it stands for; past a limit they are counted but not packed
 * @param badRows how many of those have a problem; only the first so many are packed
 */
record Segment(Role role, InputTable table, String owner, int rows, int badRows, ByteBuffer body) {
  /** Why a segment is sent to a partition. */
  enum Role {
    /** Its rows are needed there. */
    ROWS,
    /** It has no rows, and asks for a market's to be sent to the partition in its body. */
    REQUEST,
    /** No portfolio names its market, but it may be a mistyped part of one that is needed there. */
    STRAY,
    /** No portfolio names its market, and its problems are to be reported there. */
    UNUSED
  }

  private static final Role[] ROLES = Role.values();
  private static final InputTable[] TABLES = InputTable.values();

  Segment as(Role other) {
    return new Segment(other, table, owner, rows, badRows, body);
  }

  @SuppressWarnings("EnumOrdinal") // The bytes never outlive a run.
  void write(Bytes out) {
    out.putByte(role.ordinal())
        .putByte(table.ordinal())
        .putText(owner)
        .putInt(rows)
        .putInt(badRows)
        .putBlock(body);
  }

  static Segment read(ByteBuffer in) {
    return new Segment(
        ROLES[in.get()],
        TABLES[in.get()],
        Bytes.getText(in),
        in.getInt(),
        in.getInt(),
        Bytes.getBlock(in));
  }
}
