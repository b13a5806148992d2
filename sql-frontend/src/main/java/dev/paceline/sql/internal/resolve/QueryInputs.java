package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * All that the meaning of a query depends on besides its text.
 *
 * @param parameters empty if the statement is only being prepared
 * @param tables finds a table, or throws {@link QueryException}
 * @param runner gives the rows of a part of the query on which its shape depends
 */
public record QueryInputs(
    FunctionRegistry functions,
    boolean integerDivision,
    String user,
    Optional<List<Literal>> parameters,
    Function<TableReference, FoundTable> tables,
    Function<ResolvedQuery, Batch> runner) {}
