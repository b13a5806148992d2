package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.util.List;
import java.util.Optional;

/**
 * What a statement takes and gives.
 *
 * @param result empty for a statement that gives no rows
 * @param parameters of the kind NULL where any type will do
 */
public record Description(Optional<Schema> result, List<DataType> parameters) {}
