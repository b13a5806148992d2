/** Fields of text to typed columns: how values are spelled, and what a column's values prove. */
@NullMarked
package dev.paceline.formats.internal.text;

import org.jspecify.annotations.NullMarked;
