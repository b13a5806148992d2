/** Where one machine keeps persisted partitions and shuffle output. */
@NullMarked
package dev.paceline.rdd.internal.storage;

import org.jspecify.annotations.NullMarked;
