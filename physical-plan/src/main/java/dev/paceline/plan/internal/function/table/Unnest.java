package dev.paceline.plan.internal.function.table;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Repeats each row once for each item of its longest list. It adds a column for each list, whose
 * value is a list of just that item or null past the end, and then the position from 1.
 */
public record Unnest(PlanNode input, List<Integer> lists) implements PlanNode {
  public Unnest {
    lists = List.copyOf(lists);
  }

  @Override
  public Schema schema() {
    List<Field> fields = new ArrayList<>(input.schema().fields());
    lists.forEach(list -> fields.add(new Field("item", DataType.VARCHAR, true)));
    fields.add(new Field("position", DataType.BIGINT, false));
    return new Schema(fields);
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }

  public static RowSource open(RowSource input, List<Integer> lists) {
    return new Items(input, lists);
  }

  private static final class Items implements RowSource {
    private final RowSource input;
    private final List<Integer> lists;
    private final RowPicker picker = new RowPicker();
    private final int[] repeated = new int[Rows.MAX_COUNT];

    /** What is left of each list of the current row. */
    private final Text[] rests;

    private Rows rows = new Rows(new Vector[0], 0);
    private int row = -1;
    private long position;

    Items(RowSource input, List<Integer> lists) {
      this.input = input;
      this.lists = lists;
      rests = Stream.generate(Text::new).limit(lists.size()).toArray(Text[]::new);
    }

    @Override
    public @Nullable Rows next() {
      while (!findItem()) {
        Rows more = input.next();
        if (more == null) {
          return null;
        }
        rows = more;
        row = -1;
      }
      List<TextBuilder> items = lists.stream().map(list -> new TextBuilder(rows.count())).toList();
      IntegerBuilder positions = new IntegerBuilder(rows.count());
      int count = 0;
      while (count < repeated.length && findItem()) {
        for (int i = 0; i < rests.length; i++) {
          takeItem(rests[i], items.get(i));
        }
        positions.append(++position);
        repeated[count++] = row;
      }
      List<Column> added = new ArrayList<>();
      items.forEach(builder -> added.add(builder.build()));
      added.add(positions.build());
      return picker.pick(rows, repeated, count).beside(Rows.of(new Batch(added, count)));
    }

    /** Moves on to a row that has an item left, and returns false if there is none at hand. */
    private boolean findItem() {
      while (isSpent()) {
        if (row + 1 == rows.count()) {
          return false;
        }
        row++;
        position = 0;
        for (int i = 0; i < rests.length; i++) {
          Vector list = rows.vector(lists.get(i));
          view(rests[i], list.column(), list.selection().row(row));
        }
      }
      return true;
    }

    /** A null list has no items, as an empty one. */
    private static void view(Text rest, Column lists, int at) {
      if (lists.isNull(at)) {
        rest.view(rest.bytes(), 0, 0);
      } else if (lists instanceof DictionaryColumn encoded) {
        view(rest, encoded.dictionary(), encoded.code(at));
      } else {
        TextColumn texts = (TextColumn) lists;
        rest.view(texts.bytes(), texts.offsets()[at], texts.offsets()[at + 1]);
      }
    }

    private boolean isSpent() {
      for (Text rest : rests) {
        if (rest.size() > 0) {
          return false;
        }
      }
      return true;
    }

    private static void takeItem(Text rest, TextBuilder items) {
      if (rest.size() == 0) {
        items.appendNull();
        return;
      }
      int end = ListType.endOfItem(rest.bytes(), rest.start());
      items.append(rest.bytes(), rest.start(), end);
      rest.view(rest.bytes(), end, rest.end());
    }
  }
}
