package dev.paceline.formats.internal.parquet;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts a nested field's values together from the levels of its stored columns, as JSON text. */
final class NestedRows {
  private final int firstLeaf;
  private final List<LeafCursor> cursors = new ArrayList<>();

  private NestedRows(int firstLeaf) {
    this.firstLeaf = firstLeaf;
  }

  static Column read(Node field, List<ColumnPages> leaves, DataFile file, long from, int count)
      throws IOException {
    NestedRows rows = new NestedRows(field.firstLeaf());
    for (ColumnPages leaf : leaves) {
      rows.cursors.add(new LeafCursor(leaf.leaf(), leaf.read(file, from, count), from));
    }
    TextBuilder texts = new TextBuilder(count);
    for (int row = 0; row < count; row++) {
      Object value = rows.value(field);
      JavaValues.append(texts, DataType.VARCHAR, value == null ? null : Values.text(value));
    }
    return texts.build();
  }

  private @Nullable Object value(Node field) {
    if (field.repeated()) {
      return elements(field, this::content);
    }
    return isPresent(field) ? content(field) : null;
  }

  private List<@Nullable Object> elements(Node field, Function<Node, @Nullable Object> element) {
    List<@Nullable Object> elements = new ArrayList<>();
    if (isPresent(field)) {
      do {
        elements.add(element.apply(field));
      } while (cursor(field.firstLeaf()).repetition() == field.repetition());
    }
    return elements;
  }

  /** An absent field still has one entry in each of its columns, which this steps over. */
  private boolean isPresent(Node field) {
    if (cursor(field.firstLeaf()).definition() >= field.definition()) {
      return true;
    }
    for (int leaf = field.firstLeaf(); leaf < field.endLeaf(); leaf++) {
      cursor(leaf).advance();
    }
    return false;
  }

  private @Nullable Object content(Node field) {
    if (field.leaf() != null) {
      return cursor(field.firstLeaf()).take();
    }
    Node inner = field.children().get(0);
    return switch (field.shape()) {
      case LIST ->
          elements(
              inner, isWrapper(inner, field) ? it -> value(it.children().get(0)) : this::content);
      case MAP -> {
        List<@Nullable Object> keys = new ArrayList<>();
        List<@Nullable Object> values =
            elements(
                inner,
                entry -> {
                  keys.add(value(entry.children().get(0)));
                  return value(entry.children().get(1));
                });
        yield Values.map(keys, values);
      }
      case RECORD -> {
        Map<String, @Nullable Object> record = new LinkedHashMap<>();
        field.children().forEach(child -> record.put(child.name(), value(child)));
        yield record;
      }
    };
  }

  /** Old writers left out the group around each element, and are told by these signs. */
  private static boolean isWrapper(Node inner, Node list) {
    return inner.children().size() == 1
        && !inner.children().get(0).repeated()
        && !inner.name().equals("array")
        && !inner.name().equals(list.name() + "_tuple");
  }

  private LeafCursor cursor(int leaf) {
    return cursors.get(leaf - firstLeaf);
  }

  /** Walks the entries of one stored column. */
  private static final class LeafCursor {
    private final Node leaf;
    private final Iterator<ColumnPages.Run> rest;
    private Page.Entries page;
    private int at = -1;

    LeafCursor(Node leaf, List<ColumnPages.Run> runs, long fromRow) {
      this.leaf = leaf;
      rest = runs.iterator();
      ColumnPages.Run first = rest.next();
      page = first.entries();
      for (long row = first.firstRow(); row <= fromRow; row += repetition() == 0 ? 1 : 0) {
        advance();
      }
    }

    /** Zero after the last entry, as if another row began there. */
    int repetition() {
      int[] levels = page.repetitions();
      return levels == null || at >= levels.length ? 0 : levels[at];
    }

    int definition() {
      int[] levels = page.definitions();
      return levels == null ? leaf.definition() : levels[at];
    }

    @Nullable Object take() {
      Objects.checkIndex(at, page.column().length());
      Object value = JavaValues.get(page.column(), leaf.leafType().type(), at);
      advance();
      return value;
    }

    void advance() {
      at++;
      while (at == page.column().length() && rest.hasNext()) {
        page = rest.next().entries();
        at = 0;
      }
    }
  }
}
