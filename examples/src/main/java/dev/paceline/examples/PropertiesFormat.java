package dev.paceline.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A format of your own: Java's properties files, as tables of keys and values. It is listed in
 * {@code META-INF/services/dev.paceline.formats.TableFormat}.
 */
public final class PropertiesFormat implements TableFormat {
  /** ServiceLoader calls this. */
  public PropertiesFormat() {}

  @Override
  public String name() {
    return "properties";
  }

  @Override
  public List<String> extensions() {
    return List.of("properties");
  }

  @Override
  public RowReader read(DataFile file, Map<String, String> options) throws IOException {
    Properties properties = new Properties();
    try (Reader text = new InputStreamReader(file.open(), UTF_8)) {
      properties.load(text);
    }
    Iterator<String> keys = new TreeSet<>(properties.stringPropertyNames()).iterator();
    return new RowReader() {
      @Override
      public List<ColumnSpec> columns() {
        return List.of(new ColumnSpec("key", "VARCHAR"), new ColumnSpec("value", "VARCHAR"));
      }

      @Override
      public @Nullable List<String> next() {
        String key = keys.hasNext() ? keys.next() : null;
        return key == null ? null : List.of(key, properties.getProperty(key));
      }
    };
  }
}
