package dev.paceline.sql.internal.validate;

import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Which way a key sorts. Unless told otherwise, nulls come last in both directions. */
public record Direction(boolean descending, boolean nullsFirst) {
  /** The direction of a parsed item of ORDER BY. */
  public static Direction of(SqlNode item) {
    boolean placesNulls =
        item.getKind() == SqlKind.NULLS_FIRST || item.getKind() == SqlKind.NULLS_LAST;
    SqlNode inner = placesNulls ? ((SqlCall) item).operand(0) : item;
    return new Direction(
        inner.getKind() == SqlKind.DESCENDING, item.getKind() == SqlKind.NULLS_FIRST);
  }

  /** The expression of a parsed item of ORDER BY. */
  public static SqlNode keyOf(SqlNode item) {
    return switch (item.getKind()) {
      case DESCENDING, NULLS_FIRST, NULLS_LAST -> keyOf(((SqlCall) item).operand(0));
      default -> item;
    };
  }

  /** A resolved key with this direction spelled out. */
  public SqlNode around(SqlNode key) {
    SqlParserPos position = key.getParserPosition();
    SqlNode directed =
        descending ? Construct.of(SqlKind.DESCENDING).createCall(position, key) : key;
    return Construct.of(nullOrder()).createCall(position, directed);
  }

  public RelFieldCollation ofField(int field) {
    return new RelFieldCollation(
        field,
        descending ? RelFieldCollation.Direction.DESCENDING : RelFieldCollation.Direction.ASCENDING,
        nullsFirst ? RelFieldCollation.NullDirection.FIRST : RelFieldCollation.NullDirection.LAST);
  }

  private SqlKind nullOrder() {
    return nullsFirst ? SqlKind.NULLS_FIRST : SqlKind.NULLS_LAST;
  }
}
