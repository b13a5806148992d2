/** What the planner and the executor see of a table, whatever its format. */
@NullMarked
package dev.paceline.formats.internal.table;

import org.jspecify.annotations.NullMarked;
