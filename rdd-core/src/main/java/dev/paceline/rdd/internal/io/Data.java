package dev.paceline.rdd.internal.io;

import java.io.Serializable;

/**
 * A user's data inside a closure or a split. It travels by the serializer of elements, so unlike
 * what surrounds it, it need not be {@code Serializable}.
 */
public record Data<T>(T value) implements Serializable {}
