package dev.paceline.columnar.internal.ipc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.flatbuffers.FlatBufferBuilder;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.KeyValue;
import org.jspecify.annotations.Nullable;

/** The custom metadata that Arrow allows on schemas, fields, messages and footers. */
final class KeyValues {
  private KeyValues() {}

  static int write(FlatBufferBuilder builder, Map<String, String> entries) {
    int[] offsets = new int[entries.size()];
    int index = 0;
    for (Map.Entry<String, String> entry : new TreeMap<>(entries).entrySet()) {
      int key = writeText(builder, entry.getKey());
      offsets[index++] =
          KeyValue.createKeyValue(builder, key, writeText(builder, entry.getValue()));
    }
    return builder.createVectorOfTables(offsets);
  }

  static int writeText(FlatBufferBuilder builder, String text) {
    return builder.createString(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  static Map<String, String> read(KeyValue.@Nullable Vector entries) {
    Map<String, String> read = new HashMap<>();
    for (int index = 0; entries != null && index < entries.length(); index++) {
      read.put(entries.get(index).key(), entries.get(index).value());
    }
    return read;
  }

  /** A view of the bytes of one value, in the buffer that holds them. */
  static @Nullable ByteBuffer find(KeyValue.@Nullable Vector entries, String key) {
    ByteBuffer wanted = ByteBuffer.wrap(key.getBytes(UTF_8));
    for (int index = 0; entries != null && index < entries.length(); index++) {
      if (wanted.equals(entries.get(index).keyAsByteBuffer())) {
        return entries.get(index).valueAsByteBuffer();
      }
    }
    return null;
  }
}
