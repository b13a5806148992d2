package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** Resolves what stands for one table in FROM: a name, a file, or a table function. */
final class Tables {

  private Tables() {}

  static Relation named(SqlIdentifier name, Environment environment) {
    List<CommonTable> commonTables = name.isSimple() ? environment.commonTables() : List.of();
    boolean isUnfinished = false;
    for (CommonTable table : commonTables) {
      if (table.name().equalsIgnoreCase(name.getSimple())) {
        Optional<Relation> rows = table.read();
        if (rows.isPresent()) {
          return rows.get();
        }
        isUnfinished = true;
      }
    }
    try {
      return read(new TableReference.Named(name.names), name, environment.context());
    } catch (QueryException e) {
      String hint =
          isUnfinished
              ? " To read itself, it needs the form WITH RECURSIVE name AS (first rows UNION ALL next rows)."
              : NearNames.hint(
                  name.toString(), commonTables.stream().map(CommonTable::name).toList());
      if (e.code() != ErrorCode.UNKNOWN_TABLE || hint.isEmpty()) {
        throw e;
      }
      throw environment
          .context()
          .error(e.code(), "There is no table \"" + name + "\"." + hint, name);
    }
  }

  static Relation function(SqlCall call, Environment environment) {
    Context context = environment.context();
    String name = Names.key(call.getOperator().getName());
    if (Marker.FILE.marks(call) || name.equals("read_file")) {
      return read(location(call, environment), call, context);
    }
    if (Unnests.givesRows(name)) {
      return Unnests.table(name, call, environment);
    }
    if (name.startsWith("read_") || name.equals("parquet_scan")) {
      return read(
          inFormat(location(call, environment), name.replaceAll("^read_|_auto$|_scan$", "")),
          call,
          context);
    }
    return switch (name) {
      case "rejected_rows" -> rejectedRows(call, environment);
      case "generate_series", "range" -> series(name, call, environment);

      default ->
          throw context.error(
              ErrorCode.UNKNOWN_FUNCTION,
              "There is no table function \""
                  + name
                  + "\". There are read_csv, read_parquet and their kin, rejected_rows, generate_series, range and unnest.",
              call);
    };
  }

  /** DuckDB's read_json takes the layout in an option "format", which is detected here. */
  private static TableReference inFormat(TableReference.Location location, String format) {
    Map<String, String> options = new HashMap<>(location.options());
    options.put("format", format);
    return new TableReference.Location(location.path(), options);
  }

  /** The name by which a query knows a table function that has no alias: for a file, its stem. */
  static String implicitName(SqlCall call) {
    if (!Marker.FILE.marks(call)) {
      return call.getOperator().getName();
    }
    return Constants.text(call.operand(0)).replaceFirst("^.*[/\\\\]", "").replaceFirst("\\..*", "");
  }

  private static Relation read(TableReference reference, SqlNode at, Context context) {
    FoundTable found;
    try {
      found = context.inputs().tables().apply(reference);
    } catch (QueryException e) {
      // Other errors are about a file, and name their place in it.
      throw e.code() == ErrorCode.UNKNOWN_TABLE ? context.error(e.code(), e.getMessage(), at) : e;
    }
    return found instanceof FoundTable.Rows rows
        ? Relation.scan(context, rows)
        : view((FoundTable.View) found, at, context);
  }

  private static Relation view(FoundTable.View view, SqlNode at, Context outer) {
    if (outer.openViews().contains(view.name())) {
      throw outer.invalid("The view \"" + view.name() + "\" reads itself.", at);
    }
    if (outer.openViews().size() == Limits.VIEW_DEPTH) {
      throw outer.error(
          ErrorCode.LIMIT_EXCEEDED, "Views may nest at most " + Limits.VIEW_DEPTH + " deep.", at);
    }
    Context context = outer.inView(view);
    try {
      SqlNode query = QueryParser.parse(context.source(), Lexer.tokens(context.source()));
      return Queries.resolve(query, Environment.of(context))
          .renamed(context, view.columns(), query);
    } catch (QueryException e) {
      boolean named =
          e.getMessage().startsWith("In the view ")
              || e.code() == ErrorCode.CANCELLED
              || e.code() == ErrorCode.TIMED_OUT;
      throw named
          ? e
          : new QueryException(
              e.code(), "In the view \"" + view.name() + "\": " + e.getMessage(), e);
    }
  }

  private static Relation rejectedRows(SqlCall call, Environment environment) {
    TableReference table =
        (call.operandCount() == 1 && call.operand(0) instanceof SqlIdentifier name)
            ? new TableReference.Named(name.names)
            : location(call, environment);
    return read(new TableReference.Rejected(table), call, environment.context());
  }

  /** The dialect has made each option two arguments: its name, and its value as text. */
  private static TableReference.Location location(SqlCall call, Environment environment) {
    Context context = environment.context();
    Supplier<QueryException> misuse =
        () ->
            context.error(
                ErrorCode.INVALID_ARGUMENT,
                "Give a path and then options by name, as in ('trips.csv', delimiter => ';').",
                call);
    if (call.operandCount() % 2 == 0) {
      throw misuse.get();
    }
    Map<String, String> options = new HashMap<>();
    for (int i = 1; i < call.operandCount(); i += 2) {
      if (!(call.operand(i) instanceof SqlIdentifier option
          && call.operand(i + 1) instanceof SqlCharStringLiteral value)) {
        throw misuse.get();
      }
      String name = Names.key(option.toString());
      if (options.put(name, Constants.text(value)) != null) {
        throw context.error(
            ErrorCode.INVALID_ARGUMENT, "The option \"" + name + "\" is given twice.", option);
      }
    }
    Literal path =
        Constants.required(environment, call.operand(0), "A path", UnaryOperator.identity())
            .orElseThrow(
                () ->
                    context.unsupported(
                        "The columns of this file are not known until its parameter has a value.",
                        call));
    if (!(path.value() instanceof String text)) {
      throw misuse.get();
    }
    return new TableReference.Location(text, options);
  }

  private static Relation series(String name, SqlCall call, Environment environment) {
    if (Trees.contains(
        call,
        node -> Trees.isColumn(node) || node.isA(SqlKind.QUERY) || Marker.ORDINALITY.marks(node))) {
      return Unnests.table(name, call, environment);
    }
    List<Expression> arguments = new ArrayList<>();
    for (SqlNode argument : call.getOperandList()) {
      arguments.add(
          Constants.required(
                  environment, argument, "An argument of " + name, UnaryOperator.identity())
              .orElse(Literal.nullOf(DataType.NULL)));
    }
    Context context = environment.context();
    return Relation.scan(context, context.at(call, () -> Series.of(name, arguments)));
  }
}
