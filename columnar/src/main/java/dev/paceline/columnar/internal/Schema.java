package dev.paceline.columnar.internal;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The fields of a table or result, in order. Names may repeat. */
public record Schema(List<Field> fields) implements Serializable {
  public Schema {
    fields = List.copyOf(fields);
  }

  public static Schema of(Field... fields) {
    return new Schema(List.of(fields));
  }

  public int size() {
    return fields.size();
  }

  public Field field(int index) {
    return fields.get(index);
  }

  public DataType type(int index) {
    return fields.get(index).type();
  }

  public List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  public List<DataType> types() {
    return fields.stream().map(Field::type).toList();
  }

  public Schema select(List<Integer> indexes) {
    return new Schema(indexes.stream().map(fields::get).toList());
  }

  public Schema concat(Schema other) {
    return new Schema(Stream.concat(fields.stream(), other.fields.stream()).toList());
  }

  public Schema asNullable() {
    return new Schema(fields.stream().map(Field::asNullable).toList());
  }
}
