package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.testing.SharedRddContext;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(SharedRddContext.class)
class SerializationTest {
  @SuppressWarnings("ArrayRecordComponent")
  private record Mixed(
      int id, String text, Long boxed, int[] array, List<String> list, Object any) {}

  private record Disguised(int raw) {
    @Override
    public int raw() {
      return raw + 1;
    }
  }

  private static final class Ring {
    final String name;
    Ring next;

    Ring(String name) {
      this.name = name;
    }
  }

  private static final class Labelled extends ArrayList<String> {
    String label;
  }

  private static final class Restoring implements Serializable {
    transient String cache = "set";

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      cache = "restored";
    }
  }

  private static final class Settings implements Serializable {
    final Map<String, Object> parts = new HashMap<>(Map.of("lock", new Object()));
  }

  private final RddContext context;

  SerializationTest(RddContext context) {
    this.context = context;
  }

  private <T> T roundTrip(T value) {
    List<T> copies =
        context
            .parallelize(List.of(value, value), 1)
            .persist(StorageLevel.MEMORY_ONLY_SER)
            .collect();
    return copies.get(1);
  }

  static Stream<Object> jdkValues() {
    return Stream.of(
        List.of(1, 2),
        Stream.of("a", null).toList(),
        Arrays.asList(1, 2),
        new ArrayList<>(List.of(1, 2, 3)).subList(1, 2),
        Collections.unmodifiableList(new ArrayList<>(List.of(1))),
        Collections.nCopies(2, "x"),
        Set.of("s"),
        new HashMap<>(Map.of(1, 2)).keySet(),
        Collections.unmodifiableSortedSet(new TreeSet<>(Set.of(2, 1))),
        Map.of("k", List.of(Pair.of(1, Optional.of(2.5)))),
        Map.entry(1, 2),
        new TreeMap<>(Map.of(1, 2)).descendingMap(),
        new EnumMap<>(Map.of(DayOfWeek.MONDAY, 1)),
        EnumSet.of(DayOfWeek.FRIDAY),
        Optional.empty(),
        new UUID(1, 2),
        new BigDecimal("1.50"),
        ZonedDateTime.parse("2013-08-29T14:13+02:00[Europe/Paris]"),
        Locale.forLanguageTag("sr-Latn-RS"),
        Timestamp.valueOf("2013-08-29 14:13:00.123456789"),
        URI.create("a:b"),
        BitSet.valueOf(new long[] {5}),
        "lone surrogate \ud800, and 日本");
  }

  @ParameterizedTest
  @MethodSource("jdkValues")
  void jdkValuesSurviveKryoWithoutFlags(Object value) {
    assertThat(roundTrip(value)).isEqualTo(value);
  }

  @Test
  void usersClassesSurviveKryoWithoutRegistration() {
    Mixed mixed = new Mixed(1, null, 2L, new int[] {3}, List.of("a"), new Disguised(4));
    assertThat(roundTrip(mixed)).usingRecursiveComparison().isEqualTo(mixed);
    assertThat(roundTrip(new Disguised(4)).raw()).isEqualTo(5);
    assertThat(roundTrip(new Restoring()).cache).isEqualTo("restored");

    Labelled labelled = new Labelled();
    labelled.label = "kept";
    assertThat(roundTrip(labelled).label).isEqualTo("kept");

    Ring ring = new Ring("a");
    ring.next = new Ring("b");
    ring.next.next = ring;
    Ring copy = roundTrip(ring);
    assertThat(copy.next.next).isSameAs(copy).isNotSameAs(ring);
    assertThat(copy.next.name).isEqualTo("b");
  }

  @Test
  void elementsThatSharedAnObjectGetACopyEach() {
    int[] shared = {0};
    Rdd<int[]> copies = context.parallelize(List.of(shared, shared), 1).repartition(1);
    assertThat(copies.map(array -> ++array[0]).collect()).containsExactly(1, 1);
  }

  @Test
  void unserializableElementIsNamed() {
    assertThatThrownBy(() -> roundTrip(Thread.currentThread()))
        .hasMessageContaining("Cannot serialize an element of class java.lang.Thread");
    try (RddContext java = RddContext.create(Fixtures.twoThreads().withJavaSerialization())) {
      assertThatThrownBy(java.range(0, 1).map(n -> new Ring("a")).repartition(1)::count)
          .hasMessageContaining("Ring is not Serializable");
    }
  }

  /** Shuffles, joins and caches values that cannot change. */
  public static final class ImmutableJob implements LongSupplier {
    @Override
    public long getAsLong() {
      try (RddContext own = RddContext.local(2)) {
        PairRdd<Long, Long> sums =
            own.range(0, 99).keyBy(n -> n % 9).foldByKey(0L, Long::sum).cache();
        return sums.leftOuterJoin(sums).sortByKey().count();
      }
    }
  }

  @Test
  void jobThatSerializesNothingNeedsNoLibrary() throws Exception {
    URL[] classPath = {locationOf(Rdd.class), locationOf(ImmutableJob.class)};
    try (URLClassLoader bare =
        new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())) {
      Object job = bare.loadClass(ImmutableJob.class.getName()).getConstructor().newInstance();
      assertThat(((LongSupplier) job).getAsLong()).isEqualTo(9);
    }
  }

  private static URL locationOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation();
  }

  @Test
  void compressionShrinksRepetitiveData() {
    try (RddContext packed = RddContext.create(Fixtures.twoThreads().withCompression())) {
      Rdd<String> rdd =
          packed.range(0, 1000).map(n -> "x".repeat(100)).persist(StorageLevel.MEMORY_ONLY_SER);
      assertThat(rdd.collect()).hasSize(1000).containsOnly("x".repeat(100));
      assertThat(packed.getRDDStorageInfo().get(0).memoryBytes()).isLessThan(5000);
    }
  }

  @Test
  void closureCheckNamesTheFieldPathOnlyWhenAskedFor() {
    Settings settings = new Settings();
    Function<Long, Integer> size = n -> settings.parts.size();
    assertThat(context.range(0, 1).map(size).collect()).containsExactly(1);

    try (RddContext strict = RddContext.create(Fixtures.twoThreads().withClosureCheck())) {
      Rdd<Long> numbers = strict.range(0, 1);
      assertThatThrownBy(() -> numbers.map(size))
          .hasMessageContainingAll(
              "map at SerializationTest.java",
              "java.lang.Object is not serializable",
              "the argument -> captured value 1 (Settings) -> Settings.parts -> the value of"
                  + " lock.");
      assertThatThrownBy(() -> numbers.foreach(n -> roundTrip(n)))
          .hasMessageContainingAll("foreach at", "captured value 1 (SerializationTest)");

      LongAccumulator total = strict.longAccumulator();
      Broadcast<Long> step = strict.broadcast(5L);
      numbers.foreach(n -> total.add(step.value()));
      assertThat(total.value()).isEqualTo(5);
    }
  }
}
