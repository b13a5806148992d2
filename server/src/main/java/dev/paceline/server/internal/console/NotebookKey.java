package dev.paceline.server.internal.console;

/** One user's notebook. */
record NotebookKey(String user, String id) {}
