package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Selects the rows of a dictionary column that equal a text by their code, and none at a glance if
 * the dictionary lacks the text.
 */
final class CodeSelector implements RowSelector {
  private static final ColumnRef CODES = new ColumnRef(0, DataType.INTEGER, true);

  private final int column;
  private final Text wanted;
  private final RowSelector general;
  private final RangeSelector byCode = new RangeSelector(CODES);
  private @Nullable TextColumn dictionary;
  private int matchingEntries;

  private CodeSelector(int column, String wanted, RowSelector general) {
    this.column = column;
    this.wanted = Text.of(wanted);
    this.general = general;
  }

  /** The general selector serves all other conditions and columns. */
  static RowSelector before(RowSelector general, Expression condition) {
    return condition instanceof Comparison test
            && test.operator() == Comparison.Operator.EQUAL
            && test.left() instanceof ColumnRef column
            && test.right() instanceof Literal literal
            && literal.value() instanceof String text
        ? new CodeSelector(column.index(), text, general)
        : general;
  }

  @Override
  public int select(Rows rows, int[] positions) {
    Vector vector = rows.vector(column);
    if (!vector.hasSmallDictionary()) {
      return general.select(rows, positions);
    }
    DictionaryColumn encoded = (DictionaryColumn) vector.column();
    if (encoded.dictionary() != dictionary) {
      lookUpIn(encoded.dictionary());
    }
    if (matchingEntries != 1) {
      return matchingEntries == 0 ? 0 : general.select(rows, positions);
    }
    Vector[] codes = {new Vector(encoded.codes(), vector.selection())};
    return byCode.select(new Rows(codes, rows.count()), positions);
  }

  private void lookUpIn(TextColumn entries) {
    dictionary = entries;
    matchingEntries = 0;
    Text entry = new Text();
    int[] offsets = entries.offsets();
    for (int code = 0; code < entries.length(); code++) {
      if (wanted.sameAs(entry.view(entries.bytes(), offsets[code], offsets[code + 1]))) {
        matchingEntries++;
        byCode.keeping(new RangeTest(CODES, code, 0));
      }
    }
  }
}
