package org.tranchery.spark.input;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** A buffer that grows as it is written; a {@link ByteBuffer} reads it back. */
final class Bytes {
  private ByteBuffer buffer = ByteBuffer.allocate(96);

  Bytes putByte(int value) {
    room(1).put((byte) value);
    return this;
  }

  Bytes putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  Bytes putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  Bytes putBlock(ByteBuffer block) {
    room(Integer.BYTES + block.remaining()).putInt(block.remaining()).put(block.duplicate());
    return this;
  }

  Bytes putText(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  static ByteBuffer getBlock(ByteBuffer in) {
    int length = in.getInt();
    ByteBuffer block = in.slice(in.position(), length);
    in.position(in.position() + length);
    return block;
  }

  @SuppressWarnings("ByteBufferBackingArray") // The offset is added.
  static String getText(ByteBuffer in) {
    int length = in.getInt();
    String text =
        new String(in.array(), in.arrayOffset() + in.position(), length, StandardCharsets.UTF_8);
    in.position(in.position() + length);
    return text;
  }

  int size() {
    return buffer.position();
  }

  ByteBuffer written() {
    return buffer.slice(0, size());
  }

  byte[] toArray() {
    byte[] bytes = new byte[size()];
    buffer.get(0, bytes);
    return bytes;
  }

  private ByteBuffer room(int needed) {
    if (buffer.remaining() < needed) {
      buffer =
          ByteBuffer.allocate(Math.max(2 * buffer.capacity(), size() + needed)).put(buffer.flip());
    }
    return buffer;
  }
}
