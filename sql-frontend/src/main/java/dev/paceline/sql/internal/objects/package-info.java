/** Between results and the Java objects of the public API. */
@NullMarked
package dev.paceline.sql.internal.objects;

import org.jspecify.annotations.NullMarked;
