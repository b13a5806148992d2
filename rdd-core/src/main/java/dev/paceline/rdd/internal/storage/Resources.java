package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Weigher;
import dev.paceline.rdd.internal.memory.MemoryBudget;

/** What the stores and tasks of one context share. */
public record Resources(MemoryBudget budget, ScratchSpace scratch, Codecs codecs) {
  Codec codec() {
    return codecs.forScratch();
  }

  Codec codecOf(Step.Shuffle<?, ?> shuffle) {
    Weigher<?> weigher = shuffle.weigher();
    Codec own = weigher == null ? null : weigher.codec();
    return own == null ? codec() : own;
  }
}
