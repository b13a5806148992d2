package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.DataLostException;
import dev.paceline.rdd.internal.io.ElementChunk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The checksums of a block that was lost, by which to tell whether its recomputation is the same.
 *
 * <p>It need not be: an operator that spills gives its rows in an order that depends on the memory
 * of the moment, and a step such as {@code repartition} or {@code LIMIT} turns another order into
 * other rows. Readers of the old block and of the new would then lose or repeat rows between them.
 * Comparing costs nothing until a block is lost, and assumes nothing about the steps.
 */
record Signature(List<List<Mark>> sections) {
  /** What is known of one chunk. */
  record Mark(int count, int checksum) {}

  static Signature of(Block block, Codec codec) {
    return new Signature(
        block.sections().stream()
            .map(section -> section.stream().map(chunk -> markOf(chunk, codec)).toList())
            .toList());
  }

  private static Mark markOf(ElementChunk chunk, Codec codec) {
    if (chunk instanceof ElementChunk.OnDisk stored) {
      return new Mark(chunk.count(), stored.checksum());
    }
    try {
      return new Mark(chunk.count(), ElementChunk.checksumOf(chunk.encoded(codec)));
    } catch (RuntimeException e) {
      // Elements that have never left memory need not be serializable. These then match nothing.
      return new Mark(chunk.count(), ThreadLocalRandom.current().nextInt());
    }
  }

  /**
   * May deny that equal elements are equal, if they are encoded differently, but never the reverse.
   */
  boolean matches(Block block, Codec codec) {
    try {
      return equals(of(block, codec))
          || IntStream.range(0, sections.size())
              .allMatch(i -> matches(sections.get(i), block.sections().get(i), codec));
    } catch (DataLostException e) {
      return false;
    }
  }

  /** Where a chunk ends depends on memory too, so the elements are cut as they were before. */
  private static boolean matches(List<Mark> marks, List<ElementChunk> chunks, Codec codec) {
    Iterator<ElementChunk> rest = chunks.iterator();
    List<@Nullable Object> elements = new ArrayList<>();
    for (Mark mark : marks) {
      while (elements.size() < mark.count && rest.hasNext()) {
        elements.addAll(Arrays.asList(rest.next().elements(codec)));
      }
      List<@Nullable Object> cut = elements.subList(0, Math.min(mark.count, elements.size()));
      if (!mark.equals(markOf(new ElementChunk.Live(cut.toArray(), 0), codec))) {
        return false;
      }
      cut.clear();
    }
    return elements.isEmpty() && !rest.hasNext();
  }
}
