package dev.paceline.sql.internal.settings;

import java.util.HashMap;
import java.util.Map;

/** A value for every setting. Immutable, so a statement sees one set of values throughout. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(Map.of());

  private final Map<String, Object> chosen;

  private Settings(Map<String, Object> chosen) {
    this.chosen = chosen;
  }

  /** The defaults, but for the values given by name. */
  public static Settings of(Map<String, String> values) {
    Settings settings = DEFAULTS;
    for (Map.Entry<String, String> value : values.entrySet()) {
      settings = settings.with(Setting.named(value.getKey()), value.getValue());
    }
    return settings;
  }

  public <T> T get(Setting<T> setting) {
    return setting.type().cast(chosen.getOrDefault(setting.name(), setting.defaultValue()));
  }

  public <T> String text(Setting<T> setting) {
    return setting.printer().apply(get(setting));
  }

  public Settings with(Setting<?> setting, String text) {
    Map<String, Object> changed = new HashMap<>(chosen);
    changed.put(setting.name(), setting.parse(text));
    return new Settings(changed);
  }

  /** These values, with those of {@code others} wherever it has chosen one. */
  public Settings overriddenBy(Settings others) {
    Map<String, Object> merged = new HashMap<>(chosen);
    merged.putAll(others.chosen);
    return new Settings(merged);
  }
}
