package dev.paceline.hadoop.internal.orc;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.typed.ColumnSpecs;
import dev.paceline.formats.internal.typed.Texts;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.MapColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.MultiValuedColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.UnionColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.OrcProto;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.TypeDescription;
import org.apache.orc.impl.OrcTail;
import org.jspecify.annotations.Nullable;

/** The rows of an ORC file. */
final class OrcRows implements RowReader {
  private static final int MAX_BATCH_ROWS = VectorizedRowBatch.DEFAULT_SIZE;
  private static final long BATCH_BYTES = 16 << 20;

  /** A list of equal values takes next to no bytes, so a block's size does not bound it. */
  private static final int MAX_ELEMENTS_IN_ROW = 1 << 24;

  private final OrcBytes bytes;
  private final RecordReader records;
  private final VectorizedRowBatch batch;
  private final List<String> names;
  private final List<TypeDescription> types;
  private final Set<String> withNanoseconds = new LinkedHashSet<>();
  private int column;
  private int row;
  private long elementsInRow;

  private OrcRows(OrcBytes bytes) throws IOException {
    this.bytes = bytes;
    OrcTail tail = bytes.tail();
    requireShallow(tail.getTypes());
    Reader reader =
        OrcFile.createReader(
            new Path("file"),
            OrcFile.readerOptions(new Configuration(/* loadDefaults= */ false))
                .orcTail(tail)
                .useUTCTimestamp(true)
                .convertToProlepticGregorian(true));
    TypeDescription schema = reader.getSchema();
    boolean record = schema.getCategory() == TypeDescription.Category.STRUCT;
    names = record ? schema.getFieldNames() : List.of("value");
    types = record ? schema.getChildren() : List.of(schema);
    records = reader.rows(reader.options().dataReader(bytes));
    long rowBytes = reader.getRawDataSize() / Math.max(1, reader.getNumberOfRows());
    batch =
        schema.createRowBatch(
            (int) Math.max(1, Math.min(MAX_BATCH_ROWS, BATCH_BYTES / Math.max(1, rowBytes))));
  }

  static RowReader open(DataFile file) throws IOException {
    OrcBytes bytes = new OrcBytes(file);
    try {
      return withinHeap(() -> new OrcRows(bytes));
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /** Types come before their parts, which the library goes through by recursion. */
  private static void requireShallow(List<OrcProto.Type> types) throws IOException {
    int[] depths = new int[types.size()];
    for (int type = 0; type < depths.length; type++) {
      if (depths[type] > Values.MAX_DEPTH) {
        throw new TooLargeException("its types nest more than 200 deep");
      }
      for (int part : types.get(type).getSubtypesList()) {
        depths[part] = depths[type] + 1;
      }
    }
  }

  /**
   * The library makes an array for whatever length a text or list claims before it unpacks any of
   * it, and wraps the refusals of {@link OrcBytes} in words of its own.
   */
  private static <T> T withinHeap(FormatErrors.Step<T> step) throws IOException {
    try {
      return step.run();
    } catch (OutOfMemoryError e) {
      throw new TooLargeException("its values take more memory than the heap has");
    } catch (IOException e) {
      throw e.getCause() instanceof TooLargeException refusal ? refusal : e;
    }
  }

  @Override
  public List<ColumnSpec> columns() {
    return IntStream.range(0, names.size())
        .mapToObj(i -> ColumnSpecs.of(names.get(i), type(types.get(i))))
        .toList();
  }

  private static DataType type(TypeDescription type) {
    return switch (type.getCategory()) {
      case BOOLEAN -> DataType.BOOLEAN;
      case BYTE -> DataType.TINYINT;
      case SHORT -> DataType.SMALLINT;
      case INT -> DataType.INTEGER;
      // Spark stores a timestamp without a zone as its microseconds, and marks it so.
      case LONG ->
          "timestamp_ntz".equals(type.getAttributeValue("spark.sql.catalyst.type"))
              ? DataType.TIMESTAMP
              : DataType.BIGINT;
      case FLOAT -> DataType.REAL;
      case DOUBLE -> DataType.DOUBLE;
      case DECIMAL -> Values.decimalType(type.getPrecision(), type.getScale());
      case DATE -> DataType.DATE;
      case TIMESTAMP, TIMESTAMP_INSTANT -> DataType.TIMESTAMP;
      default -> DataType.VARCHAR;
    };
  }

  @Override
  public @Nullable List<@Nullable Object> next() throws IOException {
    if (row == batch.size) {
      row = 0;
      bytes.startBlock();
      if (!withinHeap(() -> records.nextBatch(batch))) {
        return null;
      }
    }
    elementsInRow = 0;
    List<@Nullable Object> values = new ArrayList<>(types.size());
    for (column = 0; column < types.size(); column++) {
      values.add(value(types.get(column), batch.cols[column], row));
    }
    row++;
    return values;
  }

  private @Nullable Object value(TypeDescription type, ColumnVector vector, int index)
      throws IOException {
    int at = vector.isRepeating ? 0 : index;
    if (!vector.noNulls && vector.isNull[at]) {
      return null;
    }
    List<TypeDescription> children = type.getChildren();
    return switch (type.getCategory()) {
      case BOOLEAN, BYTE, SHORT, INT, LONG, DATE ->
          JavaValues.fromLong(type(type), ((LongColumnVector) vector).vector[at]);
      case FLOAT -> (float) ((DoubleColumnVector) vector).vector[at];
      case DOUBLE -> ((DoubleColumnVector) vector).vector[at];
      case DECIMAL ->
          ((DecimalColumnVector) vector)
              .vector[at]
              .getHiveDecimal()
              .bigDecimalValue()
              .setScale(type.getScale());
      case TIMESTAMP, TIMESTAMP_INSTANT -> timestamp((TimestampColumnVector) vector, at);
      case STRING, VARCHAR, CHAR -> Texts.decode(bytes((BytesColumnVector) vector, at));
      case LIST ->
          elements(
              children.get(0), (ListColumnVector) vector, ((ListColumnVector) vector).child, at);
      case MAP -> {
        MapColumnVector map = (MapColumnVector) vector;
        yield Values.map(
            elements(children.get(0), map, map.keys, at),
            elements(children.get(1), map, map.values, at));
      }
      case STRUCT -> {
        List<@Nullable Object> members = new ArrayList<>();
        for (ColumnVector member : ((StructColumnVector) vector).fields) {
          members.add(value(children.get(members.size()), member, at));
        }
        yield Values.map(type.getFieldNames(), members);
      }
      case UNION -> {
        UnionColumnVector union = (UnionColumnVector) vector;
        yield value(children.get(union.tags[at]), union.fields[union.tags[at]], at);
      }
      default -> bytes((BytesColumnVector) vector, at);
    };
  }

  private List<@Nullable Object> elements(
      TypeDescription type, MultiValuedColumnVector lists, ColumnVector child, int at)
      throws IOException {
    elementsInRow += lists.lengths[at];
    if (elementsInRow > MAX_ELEMENTS_IN_ROW) {
      throw new TooLargeException("a record has more than 16 million values");
    }
    List<@Nullable Object> elements = new ArrayList<>();
    while (elements.size() < lists.lengths[at]) {
      elements.add(value(type, child, (int) lists.offsets[at] + elements.size()));
    }
    return elements;
  }

  private LocalDateTime timestamp(TimestampColumnVector vector, int at) {
    if (vector.nanos[at] % 1000 != 0) {
      withNanoseconds.add(names.get(column));
    }
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(vector.time[at], 1000), vector.nanos[at], ZoneOffset.UTC);
  }

  private static byte[] bytes(BytesColumnVector vector, int at) {
    return vector.length[at] == 0
        ? new byte[0]
        : Arrays.copyOfRange(
            vector.vector[at], vector.start[at], vector.start[at] + vector.length[at]);
  }

  @Override
  public List<String> warnings() {
    return withNanoseconds.isEmpty()
        ? List.of()
        : List.of(Values.nanosecondWarning(List.copyOf(withNanoseconds)));
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
