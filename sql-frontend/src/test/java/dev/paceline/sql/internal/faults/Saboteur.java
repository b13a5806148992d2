package dev.paceline.sql.internal.faults;

import dev.paceline.error.ErrorCode;
import dev.paceline.rdd.internal.io.FaultPoint;
import dev.paceline.sql.internal.session.QueryControl;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Causes one run's faults, at accesses that its seed chooses. */
final class Saboteur implements FaultPoint.Injector {
  enum Fault {
    FAILED_CALL,
    /** From some write on, all fail. */
    FULL_DISK,
    DELETED_FILE,
    FLIPPED_BIT,
    CUT_FILE,
    CANCEL
  }

  private final Random random;
  private final Fault fault;
  private final Set<FaultPoint> targets;
  private final QueryControl control;
  private final Map<Path, byte[]> damagedTables = new HashMap<>();
  private final Set<FaultPoint> struck = new HashSet<>();
  private int calm;
  private int strikes;

  Saboteur(Random random, QueryControl control) {
    this.random = random;
    this.control = control;
    fault = Fault.values()[random.nextInt(Fault.values().length)];
    List<FaultPoint> points =
        switch (random.nextInt(5)) {
          case 0 -> List.of(FaultPoint.READ_CACHE, FaultPoint.WRITE_CACHE);
          case 1 -> List.of(FaultPoint.values());
          case 2 -> List.of(FaultPoint.READ_SCRATCH);
          default -> List.of(FaultPoint.READ_SCRATCH, FaultPoint.WRITE_SCRATCH);
        };
    targets = Set.copyOf(points);
    calm = pause();
    strikes = 1 + random.nextInt(3);
  }

  /** As likely to be a few accesses as a few dozen. */
  private int pause() {
    return random.nextInt(1 << random.nextInt(7));
  }

  @Override
  public synchronized void before(FaultPoint point, Path file) throws IOException {
    boolean writing = point.name().startsWith("WRITE");
    if (!targets.contains(point) || calm-- > 0 || strikes == 0) {
      return;
    }
    if (fault == Fault.FULL_DISK) {
      if (writing) {
        struck.add(point);
        throw new IOException("No space left on device");
      }
      return;
    }
    // A table's file is its only copy, so no check could make up for damage as it is written.
    if (point == FaultPoint.WRITE_TABLE && fault != Fault.FAILED_CALL && fault != Fault.CANCEL) {
      return;
    }
    strikes--;
    calm = pause();
    struck.add(point);
    switch (fault) {
      case FAILED_CALL -> throw new IOException("Input/output error");
      case CANCEL -> control.cancel();
      default -> damage(point, file);
    }
  }

  private void damage(FaultPoint point, Path file) throws IOException {
    if (!Files.exists(file)) {
      return;
    }
    if (point == FaultPoint.READ_TABLE) {
      damagedTables.putIfAbsent(file, Files.readAllBytes(file));
    }
    if (fault == Fault.DELETED_FILE) {
      Files.delete(file);
      return;
    }
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      long position = (long) (random.nextDouble() * channel.size());
      ByteBuffer one = ByteBuffer.allocate(1);
      if (fault == Fault.CUT_FILE) {
        channel.truncate(position);
      } else if (channel.read(one, position) == 1) {
        channel.write(one.put(0, (byte) (one.get(0) ^ 1 << random.nextInt(8))).flip(), position);
      }
    }
  }

  synchronized void restoreTables() throws IOException {
    for (Map.Entry<Path, byte[]> file : damagedTables.entrySet()) {
      Files.write(file.getKey(), file.getValue());
    }
  }

  synchronized boolean hasStruck() {
    return !struck.isEmpty();
  }

  /** The errors that a statement may end in. Nothing that befalls the cache is worth one. */
  synchronized Set<ErrorCode> excuses() {
    if (fault == Fault.CANCEL) {
      return hasStruck() ? Set.of(ErrorCode.CANCELLED) : Set.of();
    }
    return Set.of(FaultPoint.READ_CACHE, FaultPoint.WRITE_CACHE).containsAll(struck)
        ? Set.of()
        : Set.of(ErrorCode.IO_ERROR, ErrorCode.FILE_NOT_FOUND);
  }

  @Override
  public String toString() {
    return fault + " at " + struck;
  }
}
