package dev.paceline.jdbc.internal.metadata;

import static dev.paceline.jdbc.internal.service.SqlService.CATALOG;
import static dev.paceline.jdbc.internal.service.SqlService.SCHEMA;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Vocabulary;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Answers the questions of {@link DatabaseMetaData} that have rows, in the order it prescribes. */
public final class Listings {
  private static final String TEMPORARY = "LOCAL TEMPORARY";
  private static final String TABLE = "TABLE";
  private static final String VIEW = "VIEW";

  /** Failures of the call, as opposed to those of one table. */
  private static final Set<ErrorCode> FATAL =
      Set.of(ErrorCode.CANCELLED, ErrorCode.TIMED_OUT, ErrorCode.CONNECTION_FAILED);

  private final SqlService service;
  private final CancelSignal signal;

  public Listings(SqlService service, CancelSignal signal) {
    this.service = service;
    this.signal = signal;
  }

  public Cursor catalogs() {
    return new Listing(Shape.CATALOGS).addRow().set("TABLE_CAT", CATALOG).toCursor();
  }

  public Cursor schemas(@Nullable String catalog, @Nullable String schema) {
    Listing listing = new Listing(Shape.SCHEMAS);
    if (isOurs(catalog, schema)) {
      listing.addRow().set("TABLE_SCHEM", SCHEMA).set("TABLE_CATALOG", CATALOG);
    }
    return listing.toCursor();
  }

  public Cursor tableTypes() {
    Listing listing = new Listing(Shape.TABLE_TYPES);
    List.of(TEMPORARY, TABLE, VIEW).forEach(type -> listing.addRow().set("TABLE_TYPE", type));
    return listing.toCursor();
  }

  /** Lists tables of the given types, or of all if that is null. Unknown types match nothing. */
  public Cursor tables(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      @Nullable List<String> types) {
    Listing listing = new Listing(Shape.TABLES);
    matchingTables(catalog, schema, table).stream()
        .filter(entry -> types == null || types.stream().anyMatch(type(entry)::equalsIgnoreCase))
        .sorted(Comparator.comparing(Listings::type))
        .forEach(entry -> addTable(listing, entry).set("TABLE_TYPE", type(entry)));
    return listing.toCursor();
  }

  /** A table that cannot be read is left out with a warning, so that it hides no other. */
  public Cursor columns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      @Nullable String column) {
    Listing listing = new Listing(Shape.COLUMNS);
    NamePattern pattern = new NamePattern(column);
    for (TableEntry entry : matchingTables(catalog, schema, table)) {
      try {
        Schema fields = service.columns(entry.name(), signal);
        for (int index = 0; index < fields.size(); index++) {
          if (pattern.matches(fields.field(index).name())) {
            describe(addTable(listing, entry), fields.field(index), index + 1);
          }
        }
      } catch (QueryException e) {
        if (FATAL.contains(e.code())) {
          throw e;
        }
        listing.warn("The columns of \"" + entry.name() + "\" are left out. " + e.getMessage());
      }
    }
    return listing.toCursor();
  }

  public Cursor functions(
      @Nullable String catalog, @Nullable String schema, @Nullable String function) {
    return FunctionListings.functions(matchingFunctions(catalog, schema, function));
  }

  public Cursor functionColumns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String function,
      @Nullable String column) {
    return FunctionListings.columns(
        matchingFunctions(catalog, schema, function), new NamePattern(column));
  }

  public Cursor types() {
    Listing listing = new Listing(Shape.TYPES);
    Arrays.stream(DataType.Kind.values())
        .filter(kind -> kind != DataType.Kind.NULL)
        .map(
            kind ->
                kind == DataType.Kind.DECIMAL
                    ? DataType.decimal(DataType.MAX_PRECISION, DataType.MAX_PRECISION)
                    : DataType.of(kind))
        .sorted(Comparator.comparingInt(type -> JdbcType.of(type).id()))
        .forEach(type -> describe(listing.addRow(), type));
    return listing.toCursor();
  }

  private List<Vocabulary.FunctionEntry> matchingFunctions(
      @Nullable String catalog, @Nullable String schema, @Nullable String function) {
    NamePattern pattern = new NamePattern(function);
    return service.vocabulary(signal).functions().stream()
        .filter(entry -> isOurs(catalog, schema) && pattern.matches(entry.name()))
        .sorted(
            Comparator.comparing(Vocabulary.FunctionEntry::name)
                .thenComparing(Vocabulary.FunctionEntry::signature))
        .toList();
  }

  private List<TableEntry> matchingTables(
      @Nullable String catalog, @Nullable String schema, @Nullable String table) {
    NamePattern pattern = new NamePattern(table);
    return service.tables(signal).stream()
        .filter(entry -> isOurs(catalog, schema) && pattern.matches(entry.name()))
        .sorted(Comparator.comparing(TableEntry::name))
        .toList();
  }

  /** Tools send an empty catalog or schema to mean any, and nothing here is without one. */
  private static boolean isOurs(@Nullable String catalog, @Nullable String schema) {
    return (catalog == null || catalog.isEmpty() || catalog.equalsIgnoreCase(CATALOG))
        && ("".equals(schema) || new NamePattern(schema).matches(SCHEMA));
  }

  private static String type(TableEntry table) {
    return table.view() ? VIEW : table.temporary() ? TEMPORARY : TABLE;
  }

  private static Listing addTable(Listing listing, TableEntry table) {
    return listing
        .addRow()
        .set("TABLE_CAT", CATALOG)
        .set("TABLE_SCHEM", SCHEMA)
        .set("TABLE_NAME", table.name());
  }

  private static void describe(Listing row, Field field, int position) {
    JdbcType type = JdbcType.of(field.type());
    boolean hasScale = field.type().isExactNumeric() || type.scale() > 0;
    row.set("COLUMN_NAME", field.name())
        .set("DATA_TYPE", type.id())
        .set("TYPE_NAME", type.name())
        .set("COLUMN_SIZE", type.precision())
        .set("DECIMAL_DIGITS", hasScale ? type.scale() : null)
        .set("NUM_PREC_RADIX", type.isSigned() ? 10 : null)
        .set(
            "NULLABLE",
            field.nullable() ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls)
        .set("CHAR_OCTET_LENGTH", type.id() == Types.VARCHAR ? type.precision() : null)
        .set("ORDINAL_POSITION", position)
        .set("IS_NULLABLE", field.nullable() ? "YES" : "NO")
        .set("IS_AUTOINCREMENT", "NO")
        .set("IS_GENERATEDCOLUMN", "NO");
  }

  private static void describe(Listing row, DataType ours) {
    JdbcType type = JdbcType.of(ours);
    String prefix =
        switch (ours.kind()) {
          case VARCHAR -> "'";
          case DATE, TIME, TIMESTAMP -> type.name() + " '";
          case INTERVAL_MONTHS, INTERVAL_MICROS -> "INTERVAL '";
          default -> null;
        };
    row.set("TYPE_NAME", type.name())
        .set("DATA_TYPE", type.id())
        .set("PRECISION", type.precision())
        .set("LITERAL_PREFIX", prefix)
        .set("LITERAL_SUFFIX", prefix == null ? null : "'")
        .set("CREATE_PARAMS", ours.isDecimal() ? "precision,scale" : null)
        .set("NULLABLE", DatabaseMetaData.typeNullable)
        .set("CASE_SENSITIVE", ours.equals(DataType.VARCHAR))
        .set("SEARCHABLE", DatabaseMetaData.typeSearchable)
        .set("UNSIGNED_ATTRIBUTE", false)
        .set("FIXED_PREC_SCALE", ours.isDecimal())
        .set("AUTO_INCREMENT", false)
        .set("MINIMUM_SCALE", 0)
        .set("MAXIMUM_SCALE", type.scale())
        .set("NUM_PREC_RADIX", type.isSigned() ? 10 : null);
  }
}
