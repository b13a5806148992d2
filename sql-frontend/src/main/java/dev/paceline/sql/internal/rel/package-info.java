/** Our additions to Calcite's relational algebra: what the front end hands to the optimizer. */
@NullMarked
package dev.paceline.sql.internal.rel;

import org.jspecify.annotations.NullMarked;
