package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.lower.Execution;
import java.util.List;
import java.util.function.Supplier;

/**
 * A query that has been planned against its tables as they were then, and has not run.
 *
 * @param lowered makes its RDDs
 */
public record PlannedQuery(Schema schema, List<String> warnings, Supplier<Execution> lowered) {}
