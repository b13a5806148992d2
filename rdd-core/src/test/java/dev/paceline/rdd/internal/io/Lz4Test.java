package dev.paceline.rdd.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Lz4Test {
  @Test
  void readsAndWritesTheBlocksOfAnotherImplementation() {
    for (int seed = 0; seed < 400; seed++) {
      byte[] raw = repetitiveBytes(new Random(seed), seed % 40 == 39 ? 200_000 : seed * seed / 40);
      byte[] packed = new byte[Lz4.room(raw.length)];
      byte[] ours = new byte[raw.length];
      byte[] theirs = new byte[raw.length];

      int length = Lz4.compress(raw, packed, 0);
      Lz4.decompress(Arrays.copyOf(packed, length), 0, ours);
      new Lz4Decompressor().decompress(packed, 0, length, theirs, 0, theirs.length);
      assertThat(ours).isEqualTo(raw);
      assertThat(theirs).isEqualTo(raw);

      byte[] fromTheirs = new byte[raw.length];
      new Lz4Compressor().compress(raw, 0, raw.length, packed, 0, packed.length);
      Lz4.decompress(packed, 0, fromTheirs);
      assertThat(fromTheirs).isEqualTo(raw);
    }
  }

  @Test
  void shrinksRepetitiveBytes() {
    byte[] raw = repetitiveBytes(new Random(1), 100_000);

    assertThat(Lz4.compress(raw, new byte[Lz4.room(raw.length)], 0)).isLessThan(75_000);
  }

  /** Stretches of noise, and copies of earlier bytes from near and far. */
  private static byte[] repetitiveBytes(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    for (int at = 1; at < length; at += random.nextInt(1 << random.nextInt(10))) {
      int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(18)));
      for (int left = random.nextInt(1 << random.nextInt(12)); left > 0 && at < length; left--) {
        bytes[at] = bytes[at - distance];
        at++;
      }
    }
    return bytes;
  }
}
