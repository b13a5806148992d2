package dev.paceline.hadoop.internal;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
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
    return new StoredSplit(
        split.getClass(), WritableUtils.toByteArray(split), HadoopStore.realHosts(hosts));
  }

  Writable restore(Configuration configuration) throws IOException {
    Writable split = ReflectionUtils.newInstance(type, configuration);
    split.readFields(new DataInputStream(new ByteArrayInputStream(bytes)));
    return split;
  }
}
