package dev.paceline.rdd.function;

import java.util.Iterator;

/** A function from two arguments to any number of results. */
@FunctionalInterface
public interface FlatMapFunction2<A, B, R> extends Function2<A, B, Iterator<R>> {}
