package dev.paceline.columnar.internal;

import java.io.Serializable;

/** A column's name and type. A field that is not nullable promises that no value is null. */
public record Field(String name, DataType type, boolean nullable) implements Serializable {
  public Field asNullable() {
    return new Field(name, type, true);
  }
}
