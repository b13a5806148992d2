package dev.paceline.formats.internal.source;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The formats on the class path. CSV is not among them: it is what a file is otherwise. */
public final class Formats {
  public static final String CSV = "csv";

  /** Loaded with this class, which reading only CSV never needs. */
  private static final List<TableFormat> ALL = load();

  private Formats() {}

  /** A user's formats come first, so that they can take the place of ours. */
  private static List<TableFormat> load() {
    Map<Class<?>, TableFormat> found = new LinkedHashMap<>();
    for (ClassLoader loader :
        Arrays.asList(
            TableFormat.class.getClassLoader(), Thread.currentThread().getContextClassLoader())) {
      Iterator<TableFormat> providers = ServiceLoader.load(TableFormat.class, loader).iterator();
      for (boolean more = true; more; ) {
        try {
          more = providers.hasNext();
          if (more) {
            TableFormat format = providers.next();
            found.putIfAbsent(format.getClass(), format);
          }
        } catch (ServiceConfigurationError e) {
          System.getLogger("dev.paceline")
              .log(System.Logger.Level.WARNING, "A format was left out: " + e.getMessage());
        }
      }
    }
    return found.values().stream()
        .sorted(
            Comparator.comparing(format -> format.getClass().getName().startsWith("dev.paceline.")))
        .toList();
  }

  public static Optional<TableFormat> withExtension(String extension) {
    String wanted = extension.toLowerCase(Locale.ROOT);
    return ALL.stream().filter(format -> format.extensions().contains(wanted)).findFirst();
  }

  static boolean isInstalled(String name) {
    return ALL.stream().anyMatch(format -> format.name().equals(name));
  }

  /** By its name or one of its extensions. */
  public static TableFormat named(String name) {
    return ALL.stream()
        .filter(format -> format.name().equalsIgnoreCase(name))
        .findFirst()
        .or(() -> withExtension(name))
        .orElseThrow(() -> unknown(name));
  }

  private static QueryException unknown(String name) {
    List<String> names =
        Stream.concat(Stream.of(CSV), ALL.stream().map(TableFormat::name)).distinct().toList();
    String hint =
        name.equalsIgnoreCase("orc")
            ? " ORC needs the module hadoop-io."
            : NearNames.hint(name, names);
    return new QueryException(
        ErrorCode.NOT_SUPPORTED,
        "There is no format \"%s\".%s The formats are %s."
            .formatted(name, hint, String.join(", ", names)));
  }
}
