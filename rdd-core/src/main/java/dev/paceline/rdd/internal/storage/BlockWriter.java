package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.memory.Reservation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Block} in memory, and moves it to a file whenever told to. One thread. */
final class BlockWriter implements AutoCloseable {
  private final Resources resources;
  private final Codec codec;
  private final Reservation reservation;
  private final String writer;
  private final List<List<ElementChunk>> sections = new ArrayList<>();
  private long memoryBytes;
  private @Nullable ScratchFile file;

  BlockWriter(
      Resources resources, Codec codec, Reservation reservation, int sectionCount, String writer) {
    this.writer = writer;
    this.resources = resources;
    this.codec = codec;
    this.reservation = reservation;
    for (int i = 0; i < sectionCount; i++) {
      sections.add(new ArrayList<>());
    }
  }

  void add(int section, ElementChunk chunk) {
    sections.get(section).add(chunk);
    memoryBytes += chunk.memoryBytes();
  }

  /** Reserves memory for the chunks so far, if there is any. */
  boolean fits() {
    return reservation.growTo(memoryBytes);
  }

  /** Returns whether writing may go on in memory, with {@code extra} bytes besides the chunks. */
  boolean mayHold(long extra) {
    return reservation.allows(memoryBytes + extra);
  }

  void moveToDisk() {
    if (file == null) {
      file = resources.scratch().newFile(writer);
    }
    for (List<ElementChunk> section : sections) {
      // Only the tail of a section can still be in memory.
      for (int i = section.size() - 1; i >= 0 && section.get(i).diskBytes() == 0; i--) {
        section.set(i, file.append(section.get(i), codec));
      }
    }
    memoryBytes = 0;
    reservation.close();
  }

  List<ElementChunk> section(int index) {
    return sections.get(index);
  }

  /** Hands the memory and the file over to a block. All chunks must fit or be on disk. */
  Block finish() {
    List<Path> files = List.of();
    if (file != null) {
      file.close();
      files = List.of(file.path());
      file = null;
    }
    reservation.handOver(memoryBytes);
    // The copies are far smaller, which matters as a shuffle has a section for each writer and
    // target.
    return Block.of(new Object(), sections.stream().map(List::copyOf).toList(), files);
  }

  /** Frees whatever was not handed over. */
  @Override
  public void close() {
    reservation.close();
    if (file != null) {
      file.discard();
      file = null;
    }
  }
}
