/** How a query fails. */
@NullMarked
package dev.paceline.error;

import org.jspecify.annotations.NullMarked;
