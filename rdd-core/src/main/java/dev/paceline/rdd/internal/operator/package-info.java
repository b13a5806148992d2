/** The work inside one partition that may outgrow memory: combining, joining and sorting. */
@NullMarked
package dev.paceline.rdd.internal.operator;

import org.jspecify.annotations.NullMarked;
