/** What the formats whose files carry their own types have in common. */
@NullMarked
package dev.paceline.formats.internal.typed;

import org.jspecify.annotations.NullMarked;
