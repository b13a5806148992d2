package dev.paceline.formats.internal.text;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Lends the arrays in which chunks are collected, which hold leftovers when they come. A scan would
 * otherwise make several times more garbage than columns, and the heap would grow to match.
 * Thread-safe.
 */
public final class ArrayPool {
  private final Deque<long[]> longs = new ArrayDeque<>();
  private final Deque<int[]> ints = new ArrayDeque<>();
  private final Deque<byte[]> bytes = new ArrayDeque<>();

  synchronized long[] longs(int length) {
    long[] array = longs.poll();
    return array != null && array.length >= length ? array : new long[length];
  }

  synchronized int[] ints(int length) {
    int[] array = ints.poll();
    return array != null && array.length >= length ? array : new int[length];
  }

  synchronized byte[] bytes(int length) {
    byte[] array = bytes.poll();
    return array != null && array.length >= length ? array : new byte[length];
  }

  synchronized void release(long[] array) {
    longs.push(array);
  }

  synchronized void release(int[] array) {
    ints.push(array);
  }

  synchronized void release(byte[] array) {
    bytes.push(array);
  }
}
