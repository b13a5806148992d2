package dev.paceline.jdbc.internal.service;

/** A table or view that a session can see. */
public record TableEntry(String name, boolean view, boolean temporary) {}
