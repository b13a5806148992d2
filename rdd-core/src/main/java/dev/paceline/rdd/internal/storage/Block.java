package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.ScratchFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The stored output of one task, in sections: one for each target of a shuffle, or a single one for
 * a persisted partition. Immutable; it owns its reserved memory and its files.
 *
 * @param identity shared only with the same block after it has moved to disk
 */
public record Block(
    Object identity,
    List<List<ElementChunk>> sections,
    long memoryBytes,
    long diskBytes,
    List<Path> files) {
  static Block of(Object identity, List<List<ElementChunk>> sections, List<Path> files) {
    long memoryBytes = 0;
    long diskBytes = 0;
    for (List<ElementChunk> section : sections) {
      for (ElementChunk chunk : section) {
        memoryBytes += chunk.memoryBytes();
        diskBytes += chunk.diskBytes();
      }
    }
    return new Block(identity, sections, memoryBytes, diskBytes, files);
  }

  /** Returns a block of the same elements, all on disk. It shares this block's files. */
  Block spilled(Resources resources, Codec codec) {
    ScratchFile file = resources.scratch().newFile("stored partitions");
    try (file) {
      List<List<ElementChunk>> written = new ArrayList<>();
      for (List<ElementChunk> section : sections) {
        written.add(section.stream().map(chunk -> file.append(chunk, codec)).toList());
      }
      return of(identity, written, Stream.concat(files.stream(), Stream.of(file.path())).toList());
    } catch (RuntimeException e) {
      file.discard();
      throw e;
    }
  }

  /** Frees a block that no store has taken over. */
  public void discard(Resources resources) {
    resources.budget().release(memoryBytes);
    files.forEach(resources.scratch()::delete);
  }
}
