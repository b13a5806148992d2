package dev.paceline.server.internal.output;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An array with an object for each row, one to a line. Numbers keep every digit; those that JSON
 * lacks are text. A name that repeats gets a suffix, as parsers keep only one value for a key.
 */
final class JsonPrinter implements RowPrinter {
  private static final Set<String> NOT_FINITE = Set.of("nan", "inf", "-inf");

  private final Schema schema;
  private final Writer out;
  private final List<String> keys = new ArrayList<>();
  private final StringBuilder line = new StringBuilder();
  private boolean started;

  JsonPrinter(Schema schema, Writer out) {
    this.schema = schema;
    this.out = out;
    Set<String> taken = new HashSet<>(schema.names());
    Set<String> seen = new HashSet<>();
    for (String name : schema.names()) {
      String key = name;
      if (!seen.add(name)) {
        for (int suffix = 1; !taken.add(key); suffix++) {
          key = name + "_" + suffix;
        }
      }
      keys.add(key);
    }
  }

  @Override
  public void row(List<? extends @Nullable String> values) throws IOException {
    line.setLength(0);
    line.append(started ? ",\n{" : "[{");
    started = true;
    for (int column = 0; column < values.size(); column++) {
      line.append(column == 0 ? "" : ",");
      appendQuoted(keys.get(column));
      line.append(':');
      String value = values.get(column);
      if (value == null || isLiteral(schema.type(column), value)) {
        line.append(value);
      } else {
        appendQuoted(value);
      }
    }
    out.append(line.append('}'));
  }

  @Override
  public void end() throws IOException {
    out.write(started ? "]\n" : "[]\n");
  }

  private static boolean isLiteral(DataType type, String value) {
    return type.isExactNumeric()
        || type.kind() == DataType.Kind.BOOLEAN
        || (type.isFloating() && !NOT_FINITE.contains(value));
  }

  private void appendQuoted(String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, line.append('"'));
    line.append('"');
  }
}
