package dev.paceline.sql.internal.optimizer.random;

import java.util.List;
import java.util.stream.Stream;

/**
 * What an expression may refer to.
 *
 * @param own the columns of its own query
 * @param outer those of the queries around it
 * @param depth how many more levels of sub-queries there may be
 */
record Scope(List<Term> own, List<Term> outer, int depth) {

  /** The scope in which a sub-query starts. */
  Scope inner() {
    return new Scope(List.of(), Stream.concat(outer.stream(), own.stream()).toList(), depth - 1);
  }

  /** The scope in which an item of this query's FROM starts, unless it is lateral. */
  Scope beside() {
    return new Scope(List.of(), outer, depth - 1);
  }

  Scope with(List<Term> columns) {
    return new Scope(columns, outer, depth);
  }

  /** Only the query's own columns, and no sub-queries. */
  Scope plain() {
    return new Scope(own, List.of(), 0);
  }
}
