/** JSON Lines and JSON arrays, with Jackson's streaming parser. */
@NullMarked
package dev.paceline.formats.internal.json;

import org.jspecify.annotations.NullMarked;
