package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of one text column, evaluated once for each entry of that column's dictionary. */
final class DictionaryResult {
  /** The results may take this much, and this many times what the dictionary does. */
  private static final long ALWAYS_AFFORDABLE_BYTES = 4 << 20;

  private static final int MAX_GROWTH = 4;

  private final int column;
  private final Specializer<Kernel.Projecting> kernels;
  private final long[] codes = Buffers.longs();
  private final int[] entries = Buffers.ints();

  private @Nullable TextColumn dictionary;
  private boolean withNull;
  private @Nullable Column results;

  DictionaryResult(Expression expression, int column) {
    this.column = column;
    kernels =
        new Specializer<>(
            List.of(Expressions.substitute(expression, reference -> reference.at(0))),
            Templates::projecting);
  }

  /**
   * The expression's values for rows whose column has a dictionary.
   *
   * @throws QueryException if it fails for any entry, even one that no row uses
   * @throws TextBuilder.Full if its texts are too long to keep one for each entry
   */
  Vector evaluate(Rows rows) {
    Vector vector = rows.vector(column);
    DictionaryColumn encoded = (DictionaryColumn) vector.column();
    if (results == null
        || encoded.dictionary() != dictionary
        || (encoded.mayHaveNulls() && !withNull)) {
      withNull = encoded.mayHaveNulls();
      dictionary = encoded.dictionary();
      Column texts =
          withNull
              ? Columns.concat(
                  DataType.VARCHAR, List.of(dictionary, Columns.nulls(DataType.VARCHAR, 1)))
              : dictionary;
      Rows all = Rows.of(new Batch(List.of(texts), texts.length()));
      TextLimit limit = new TextLimit(ALWAYS_AFFORDABLE_BYTES + MAX_GROWTH * texts.sizeInBytes());
      results = asDictionary(kernels.kernelFor(all).project(all, limit));
    }
    int count = rows.count();
    vector.readLongs(count, codes);
    vector.replaceNulls(count, codes, encoded.dictionary().length());
    for (int i = 0; i < count; i++) {
      entries[i] = (int) codes[i];
    }
    return new Vector(results, Selection.of(entries));
  }

  /** Text stays coded, so that later steps can take the same shortcut. */
  static Column asDictionary(Column column) {
    if (!(column instanceof TextColumn text)) {
      return column;
    }
    long[] codes = new long[text.length()];
    Arrays.setAll(codes, row -> text.isNull(row) ? 0 : row);
    return new DictionaryColumn(
        IntegerColumn.narrowest(codes, codes.length, text.validity()),
        new TextColumn(text.bytes(), text.offsets(), text.length(), null));
  }
}
