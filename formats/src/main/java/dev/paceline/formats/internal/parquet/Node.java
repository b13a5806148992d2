package dev.paceline.formats.internal.parquet;

import static java.util.Objects.requireNonNull;

import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.jspecify.annotations.Nullable;

/**
 * A field of a file's schema.
 *
 * @param definition the definition level at which the field is present
 * @param repetition the repetition level of the innermost repeated field on its path
 * @param firstLeaf with {@code endLeaf}, the range of the file's stored columns that lie under it
 * @param leaf null for a group
 */
record Node(
    String name,
    boolean repeated,
    Shape shape,
    int definition,
    int repetition,
    int firstLeaf,
    int endLeaf,
    List<Node> children,
    @Nullable LeafType leaf)
    implements Serializable {

  /** What a group stands for. */
  enum Shape {
    RECORD,
    LIST,
    MAP
  }

  /** Whether each row has one plain value. */
  boolean isFlat() {
    return leaf != null && !repeated;
  }

  LeafType leafType() {
    return requireNonNull(leaf);
  }

  Stream<Node> leaves() {
    return leaf != null ? Stream.of(this) : children.stream().flatMap(Node::leaves);
  }

  /** The fields of a schema, which the footer lists depth first after a root. */
  static List<Node> parse(List<SchemaElement> schema, boolean binaryAsText) throws IOException {
    Parser parser = new Parser(schema.iterator(), binaryAsText);
    return parser.children(parser.elements.next(), 0, 0, 0);
  }

  private static final class Parser {
    private final Iterator<SchemaElement> elements;
    private final boolean binaryAsText;
    private int leaves;

    Parser(Iterator<SchemaElement> elements, boolean binaryAsText) {
      this.elements = elements;
      this.binaryAsText = binaryAsText;
    }

    List<Node> children(SchemaElement group, int definition, int repetition, int depth)
        throws IOException {
      if (depth > Values.MAX_DEPTH) {
        throw new TooLargeException("its fields nest more than " + Values.MAX_DEPTH + " deep");
      }
      List<Node> children = new ArrayList<>();
      while (children.size() < group.num_children) {
        Node child = field(elements.next(), definition, repetition, depth);
        children.add(child);
      }
      return List.copyOf(children);
    }

    private Node field(SchemaElement element, int outerDefinition, int outerRepetition, int depth)
        throws IOException {
      boolean repeated = element.repetition_type == FieldRepetitionType.REPEATED;
      boolean optional = element.repetition_type == FieldRepetitionType.OPTIONAL;
      int definition = outerDefinition + (repeated || optional ? 1 : 0);
      int repetition = outerRepetition + (repeated ? 1 : 0);
      int first = leaves;
      List<Node> children = children(element, definition, repetition, depth + 1);
      LeafType leaf = children.isEmpty() ? LeafType.of(element, binaryAsText) : null;
      leaves += children.isEmpty() ? 1 : 0;
      return new Node(
          element.name,
          repeated,
          shape(element, children),
          definition,
          repetition,
          first,
          leaves,
          children,
          leaf);
    }

    private static Shape shape(SchemaElement group, List<Node> children) {
      if (children.size() != 1 || !children.get(0).repeated) {
        return Shape.RECORD;
      }
      if (group.converted_type == ConvertedType.LIST
          || (group.isSetLogicalType() && group.logicalType.isSetLIST())) {
        return Shape.LIST;
      }
      boolean map =
          group.converted_type == ConvertedType.MAP
              || group.converted_type == ConvertedType.MAP_KEY_VALUE
              || (group.isSetLogicalType() && group.logicalType.isSetMAP());
      return !map ? Shape.RECORD : children.get(0).children.size() == 2 ? Shape.MAP : Shape.LIST;
    }
  }
}
