package dev.paceline.server.internal.monitor;

import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.metrics.StorageInfo;
import dev.paceline.server.internal.monitor.Reports.SettingReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.settings.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a monitor watches: a program's context, or a server's engine.
 *
 * @param tables those that take room, beside the backend's RDDs
 * @param ownSettings with their secrets still in them
 */
public record Subject(
    Backend backend,
    Supplier<List<StorageReport>> tables,
    Supplier<List<SettingReport>> ownSettings) {
  private static final String GROUP = "Paceline";
  private static final Pattern SHOWN_PROPERTY = Pattern.compile("(paceline|spark|hadoop|fs)\\..*");

  public static Subject of(Backend backend, Map<String, String> settings) {
    List<SettingReport> shown = new ArrayList<>();
    new TreeMap<>(settings)
        .forEach((name, value) -> shown.add(new SettingReport(GROUP, name, value, null)));
    return new Subject(backend, List::of, () -> shown);
  }

  public static Subject of(Engine engine) {
    return new Subject(
        Primitives.backend(engine.context()), () -> tablesOf(engine), () -> settingsOf(engine));
  }

  List<StorageReport> storage() {
    return Stream.concat(
            tables.get().stream(), backend.storageInfo().stream().map(Subject::describe))
        .toList();
  }

  List<SettingReport> settings() {
    Runtime runtime = Runtime.getRuntime();
    Stream<SettingReport> process =
        Stream.of(
            fact("version", Version.CURRENT.text()),
            fact("java", Runtime.version() + ", " + System.getProperty("java.vendor")),
            fact("system", System.getProperty("os.name") + ", " + System.getProperty("os.arch")),
            fact("processors", Integer.toString(runtime.availableProcessors())),
            fact("max_heap", (runtime.maxMemory() >> 20) + "MiB"));
    Stream<SettingReport> properties =
        System.getProperties().stringPropertyNames().stream()
            .filter(SHOWN_PROPERTY.asMatchPredicate())
            .sorted()
            .map(
                name ->
                    new SettingReport(
                        "System properties", name, System.getProperty(name, ""), null));
    return Stream.concat(ownSettings.get().stream(), Stream.concat(process, properties))
        .map(
            it ->
                new SettingReport(
                    it.group(),
                    it.name(),
                    Passwords.hiddenWithSecrets(it.name(), it.value()),
                    it.description()))
        .toList();
  }

  private static SettingReport fact(String name, String value) {
    return new SettingReport("Process", name, value, null);
  }

  private static List<SettingReport> settingsOf(Engine engine) {
    return Setting.all().stream()
        .map(
            it -> new SettingReport(GROUP, it.name(), engine.settings().text(it), it.description()))
        .toList();
  }

  private static List<StorageReport> tablesOf(Engine engine) {
    List<StorageReport> all = new ArrayList<>();
    engine.sharedUsage().forEach(table -> all.add(describe(table, null)));
    engine
        .sessionUsage()
        .forEach((user, tables) -> tables.forEach(table -> all.add(describe(table, user))));
    all.sort(Comparator.comparing(StorageReport::name));
    return all;
  }

  private static StorageReport describe(TableUsage table, @Nullable String owner) {
    return new StorageReport(
        "table",
        Passwords.hiddenWithSecrets(table.name()),
        owner,
        table.level().name(),
        table.rows(),
        table.chunks(),
        table.cachedChunks(),
        table.memoryBytes(),
        table.diskBytes());
  }

  private static StorageReport describe(StorageInfo rdd) {
    return new StorageReport(
        "rdd",
        StageEntry.shown(rdd.name()),
        null,
        rdd.level(),
        null,
        rdd.numPartitions(),
        rdd.numCachedPartitions(),
        rdd.memoryBytes(),
        rdd.diskBytes());
  }
}
