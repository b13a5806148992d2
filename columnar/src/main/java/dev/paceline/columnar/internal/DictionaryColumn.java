package dev.paceline.columnar.internal;

/**
 * Repetitive text as codes into a dictionary, which columns may share.
 *
 * <p>The codes carry the nulls. The dictionary has no nulls and at least one entry. Its entries are
 * in no order, may be unused and may repeat.
 */
public final class DictionaryColumn extends Column {
  private final IntegerColumn codes;
  private final TextColumn dictionary;

  public DictionaryColumn(IntegerColumn codes, TextColumn dictionary) {
    super(codes.length(), codes.validity());
    if (dictionary.length() == 0 || dictionary.mayHaveNulls()) {
      throw new IllegalArgumentException("A dictionary needs an entry, and cannot have nulls");
    }
    this.codes = codes;
    this.dictionary = dictionary;
  }

  public IntegerColumn codes() {
    return codes;
  }

  public TextColumn dictionary() {
    return dictionary;
  }

  public int code(int row) {
    return (int) codes.getLong(row);
  }

  /** The same values without the dictionary. */
  public TextColumn flatten() {
    int[] offsets = dictionary.offsets();
    long bytes = 0;
    for (int row = 0; row < length(); row++) {
      bytes += isNull(row) ? 0 : offsets[code(row) + 1] - offsets[code(row)];
    }
    TextBuilder builder = new TextBuilder(length(), Capacity.checked(bytes));
    builder.appendAll(this);
    return builder.build();
  }

  @Override
  public DictionaryColumn gather(int[] rows, int count) {
    return new DictionaryColumn(codes.gather(rows, count), dictionary);
  }

  @Override
  DictionaryColumn copyRange(int from, int to) {
    return new DictionaryColumn(codes.copyRange(from, to), dictionary);
  }

  /** Counts the whole dictionary, even if other columns share it. */
  @Override
  long valueBytes() {
    return codes.valueBytes() + dictionary.valueBytes();
  }
}
