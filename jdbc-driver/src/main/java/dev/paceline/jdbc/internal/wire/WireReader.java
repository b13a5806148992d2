package dev.paceline.jdbc.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Vocabulary;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a {@link WireWriter} wrote. Trusts no length or name in it: what is malformed gives a
 * {@link QueryException}, and allocates no more than a small multiple of its own size.
 */
public final class WireReader {
  private final ByteBuffer in;

  public WireReader(ByteBuffer in) {
    this.in = in;
  }

  public boolean flag() {
    return checked(() -> in.get() != 0);
  }

  public long number() {
    return checked(in::getLong);
  }

  public String text() {
    byte[] bytes = new byte[size()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  public Schema schema() {
    return new Schema(list(() -> new Field(text(), type(), flag())));
  }

  public RequestedSettings settings() {
    return new RequestedSettings(map(), map());
  }

  public Command command() {
    String sql = text();
    long maxRows = number();
    Command.Wanted wanted = checked(() -> Command.Wanted.valueOf(text()));
    List<@Nullable Object> parameters = new ArrayList<>();
    for (int left = size(); left > 0; left--) {
      parameters.add(flag() ? checked(() -> ValueTag.valueOf(text()).parse(text())) : null);
    }
    return new Command(sql, parameters, maxRows, wanted);
  }

  public Heading heading() {
    return new Heading(optionalSchema(), number(), list(this::text));
  }

  public Description description() {
    return new Description(optionalSchema(), list(this::type));
  }

  public List<TableEntry> tables() {
    return list(() -> new TableEntry(text(), flag(), flag()));
  }

  public Vocabulary vocabulary() {
    return new Vocabulary(
        list(this::text),
        list(() -> new Vocabulary.FunctionEntry(text(), list(this::text), text(), text())));
  }

  /** A code that only a newer server knows becomes a general one, and keeps its message. */
  public QueryException error() {
    String name = text();
    return new QueryException(
        Arrays.stream(ErrorCode.values())
            .filter(code -> code.name().equals(name))
            .findFirst()
            .orElse(ErrorCode.INVALID_QUERY),
        text());
  }

  private DataType type() {
    return checked(
        () -> new DataType(DataType.Kind.valueOf(text()), (int) number(), (int) number()));
  }

  private Optional<Schema> optionalSchema() {
    return flag() ? Optional.of(schema()) : Optional.empty();
  }

  private Map<String, String> map() {
    Map<String, String> map = new LinkedHashMap<>();
    for (int left = size(); left > 0; left--) {
      map.put(text(), text());
    }
    return map;
  }

  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = size(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  private int size() {
    long size = number();
    if (size < 0 || size > in.remaining()) {
      throw malformed();
    }
    return (int) size;
  }

  private static <T> T checked(Supplier<T> read) {
    try {
      return read.get();
    } catch (BufferUnderflowException | IllegalArgumentException | DateTimeException e) {
      throw malformed();
    }
  }

  private static QueryException malformed() {
    return new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "A message between the driver and the server is malformed. Use the driver of the server's"
            + " version.");
  }
}
