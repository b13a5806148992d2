package dev.paceline.jdbc.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Builds the bytes of a request or frame, for a {@link WireReader}'s methods of the same names. */
public final class WireWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  public byte[] toBytes() {
    return out.toByteArray();
  }

  public WireWriter flag(boolean value) {
    out.write(value ? 1 : 0);
    return this;
  }

  public WireWriter number(long value) {
    out.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(value).array());
    return this;
  }

  public WireWriter text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    number(bytes.length);
    out.writeBytes(bytes);
    return this;
  }

  public WireWriter schema(Schema schema) {
    return list(
        schema.fields(), field -> text(field.name()).type(field.type()).flag(field.nullable()));
  }

  public WireWriter settings(RequestedSettings settings) {
    return map(settings.stated()).map(settings.offered());
  }

  public WireWriter command(Command command) {
    text(command.sql()).number(command.maxRows()).text(command.wanted().name());
    number(command.parameters().size());
    for (Object value : command.parameters()) {
      flag(value != null);
      if (value != null) {
        text(ValueTag.of(value).name()).text(value.toString());
      }
    }
    return this;
  }

  public WireWriter heading(Heading heading) {
    return optionalSchema(heading.schema())
        .number(heading.updateCount())
        .list(heading.warnings(), this::text);
  }

  public WireWriter description(Description description) {
    return optionalSchema(description.result()).list(description.parameters(), this::type);
  }

  public WireWriter tables(List<TableEntry> tables) {
    return list(tables, table -> text(table.name()).flag(table.view()).flag(table.temporary()));
  }

  public WireWriter vocabulary(Vocabulary vocabulary) {
    return list(vocabulary.keywords(), this::text)
        .list(
            vocabulary.functions(),
            function ->
                text(function.name())
                    .list(function.parameters(), this::text)
                    .text(function.result())
                    .text(function.description()));
  }

  public WireWriter error(QueryException error) {
    return text(error.code().name()).text(error.getMessage());
  }

  private WireWriter type(DataType type) {
    return text(type.kind().name()).number(type.precision()).number(type.scale());
  }

  private WireWriter optionalSchema(Optional<Schema> schema) {
    flag(schema.isPresent());
    schema.ifPresent(this::schema);
    return this;
  }

  private WireWriter map(Map<String, String> map) {
    return list(map.entrySet(), entry -> text(entry.getKey()).text(entry.getValue()));
  }

  private <T> WireWriter list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
    return this;
  }
}
