package dev.paceline.formats.internal.text;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table's options say about its values.
 *
 * @param allowed the {@link Spelling}s that a column may have
 * @param thousands the mark between groups of digits: empty for none, null for any usual one
 * @param timeFormats strptime patterns to try before the usual spellings of dates
 * @param usualNullMarkers whether NA and its like are null among numbers and dates
 */
public record ValueRules(
    int allowed, @Nullable String thousands, List<String> timeFormats, boolean usualNullMarkers)
    implements Serializable {
  public static final ValueRules DEFAULT = new ValueRules(Spelling.ALL, null, List.of(), true);

  public ValueRules {
    timeFormats = List.copyOf(timeFormats);
    timeFormats.forEach(TimeFormat::new);
  }
}
