package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;

/** Writes the code that reads columns and literals. */
final class Leaves {
  private Leaves() {}

  static SqlValue literal(Site site, Literal literal) {
    Class<?> type = site.widths().javaType(literal);
    Object value = literal.value();
    if (value == null) {
      return new SqlValue(site.placeholder(type), Condition.ALWAYS);
    }
    Term term;
    if (type == Text.class) {
      term = site.object(type, Text.of((String) value));
    } else if (type == double.class) {
      Term bits = site.kernel().number(Double.doubleToRawLongBits(((Number) value).doubleValue()));
      term = site.code().invariant(Term.callStatic(type, Double.class, "longBitsToDouble", bits));
    } else {
      Int128 stored = literal.stored();
      term = type == long.class ? site.number(stored.low()) : site.object(type, stored);
    }
    return new SqlValue(term, Condition.NEVER);
  }

  static SqlValue column(Site site, ColumnRef reference) {
    MethodBuilder code = site.code();
    ColumnLayout layout = site.kernel().layout(reference.index());
    Term column = code.invariant(vector(site, reference.index()).call(Column.class, "column"));
    Term row = row(site, layout);

    Condition isNull = Condition.NEVER;
    if (layout.nullable()) {
      Term validity = code.invariant(column.call(long[].class, "validity"));
      Term word = validity.element(row.apply(">>>", Term.of(6)));
      isNull = code.declare(Condition.ofBit(word.apply(">>>", row).apply("&", Term.of(1))).not());
    }

    Term value;
    if (layout.dictionary()) {
      Term encoded = column.cast(DictionaryColumn.class);
      Term codes = values(site, encoded.call(IntegerColumn.class, "codes"), layout);
      value =
          text(
              site,
              encoded.call(TextColumn.class, "dictionary"),
              code.declare(codes.element(row).cast(int.class)));
    } else if (layout.encoding() == TextColumn.class) {
      value = text(site, column.cast(TextColumn.class), row);
    } else if (layout.encoding() == WideColumn.class) {
      value = code.invariant(column.cast(WideColumn.class)).call(Int128.class, "get", row);
    } else {
      value = values(site, column, layout).element(row).cast(site.widths().javaType(reference));
    }
    return new SqlValue(code.declare(value), isNull);
  }

  private static Term vector(Site site, int column) {
    return site.rows().call(Vector.class, "vector", site.kernel().columnIndex(column));
  }

  /** The row of the column, which all columns with the same selection share. */
  private static Term row(Site site, ColumnLayout layout) {
    MethodBuilder code = site.code();
    Term row = code.recall(layout.leader(), Term.class);
    if (row == null) {
      Term selection = vector(site, layout.leader()).call(Selection.class, "selection");
      row =
          code.declare(
              layout.consecutive()
                  ? code.invariant(selection.call(int.class, "offset")).plus(site.position())
                  : code.invariant(selection.call(int[].class, "rows")).element(site.position()));
      code.remember(layout.leader(), row);
    }
    return row;
  }

  private static Term values(Site site, Term column, ColumnLayout layout) {
    return site.code()
        .invariant(column.cast(layout.encoding()).call(layout.elementType().arrayType(), "values"));
  }

  private static Term text(Site site, Term column, Term row) {
    Term bytes = site.code().invariant(column.call(byte[].class, "bytes"));
    Term offsets = site.code().invariant(column.call(int[].class, "offsets"));
    return site.object(Text.class, new Text())
        .call(
            Text.class, "view", bytes, offsets.element(row), offsets.element(row.plus(Term.of(1))));
  }
}
