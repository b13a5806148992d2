package dev.paceline.hadoop.internal;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** An input split as bytes, with the hosts on which it is cheapest to read. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record StoredSplit(Class<? extends Writable> type, byte[] bytes, List<String> hosts)
    implements Serializable {
  static StoredSplit of(Writable split, String @Nullable [] hosts) {
    // Hadoop says "localhost" of a file that is on no host in particular.
    return new StoredSplit(
        split.getClass(),
        WritableUtils.toByteArray(split),
        hosts == null
            ? List.of()
            : Arrays.stream(hosts).filter(host -> !host.equals("localhost")).toList());
  }

  Writable restore(Configuration configuration) throws IOException {
    Writable split = ReflectionUtils.newInstance(type, configuration);
    split.readFields(new DataInputStream(new ByteArrayInputStream(bytes)));
    return split;
  }
}
