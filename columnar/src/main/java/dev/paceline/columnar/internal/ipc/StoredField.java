package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Field;

/**
 * A field, and how all batches of one stream or file store it.
 *
 * @param layout that of the codes, if there is a dictionary
 */
record StoredField(Field field, Layout layout, long dictionaryId) {
  static final long NO_DICTIONARY = -1;

  boolean hasDictionary() {
    return dictionaryId != NO_DICTIONARY;
  }
}
