package dev.paceline.jdbc.internal.service;

/** Opens sessions in this process. The jar that holds the engine provides it as a service. */
public interface EmbeddedProvider {
  /** Opens a session on a folder, or on a database of its own in memory if that is empty. */
  SqlService open(String folder, RequestedSettings settings);
}
