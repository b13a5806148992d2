package dev.paceline.jdbc.internal.service;

import java.util.Map;

/**
 * The settings that a client asks for as it connects.
 *
 * @param stated from the URL, where an unknown name is a mistake
 * @param offered from the properties, which tools also fill with names of their own
 */
public record RequestedSettings(Map<String, String> stated, Map<String, String> offered) {
  public static final RequestedSettings NONE = new RequestedSettings(Map.of(), Map.of());
}
