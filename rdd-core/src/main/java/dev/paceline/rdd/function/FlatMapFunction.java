package dev.paceline.rdd.function;

import java.util.Iterator;

/** A function from one argument to any number of results. */
@FunctionalInterface
public interface FlatMapFunction<T, R> extends Function<T, Iterator<R>> {}
