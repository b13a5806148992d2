package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.util.List;
import java.util.Optional;

/**
 * What a statement gives and takes.
 *
 * @param result empty if it gives an update count
 * @param parameters the type NULL for one whose place does not tell its type
 */
public record Signature(Optional<Schema> result, List<DataType> parameters) {}
