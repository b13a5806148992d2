package dev.paceline.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.formats.internal.typed.TooLargeException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is done to a file, reading it gives rows or an error that names it. */
class DamagedFilesTest {
  @RegisterExtension final Folder folder = new Folder();

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "arrows", "json"})
  void cutOffOrWithBytesChanged(String format) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    RowWriter writer =
        Formats.named(format)
            .write(
                out,
                List.of(
                    new ColumnSpec("n", "BIGINT"),
                    new ColumnSpec("s", "VARCHAR"),
                    new ColumnSpec("t", "TIME")),
                format.equals("json") ? Map.of("array", "true") : Map.of());
    for (int row = 0; row < 70; row++) {
      writer.write(
          Arrays.asList(
              row % 7 == 0 ? null : (Object) (long) row,
              "v" + row % 3,
              LocalTime.ofSecondOfDay(row)));
    }
    writer.finish();
    byte[] whole = out.toByteArray();
    Random random = new Random(11);
    int trials = Integer.getInteger("trials", 60);
    for (int trial = 0; trial < trials; trial++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      folder.write("t/changed-%d.%s".formatted(trial, format), bytes);
    }
    folder.write("cut." + format, Arrays.copyOf(whole, whole.length - 29));
    assertThatThrownBy(() -> folder.load("cut." + format))
        .hasMessageContainingAll("cut." + format, "cut off");
    for (int trial = 0; trial < trials; trial++) {
      String name = "t/changed-%d.%s".formatted(trial, format);
      try {
        Loaded.unchecked(folder.snapshot(folder.table(name)));
      } catch (QueryException e) {
        assertThat(e.getMessage()).startsWith(name).doesNotContain("Exception");
      }
    }
    folder.write("mislabelled.avro", whole);
    assertThatThrownBy(() -> folder.load("mislabelled.avro"))
        .hasMessageStartingWith("mislabelled.avro cannot be read as avro");
    if (!format.equals("arrows")) { // A stream has no signature.
      folder.write("mislabelled.csv", whole);
      for (String name : List.of("mislabelled.avro", "mislabelled.csv")) {
        assertThatThrownBy(() -> folder.load(name))
            .hasMessageContainingAll(name, "format => '" + format + "'");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"a\": 1, \"b\": 2}\n{\"a\": 3}\n", "{\n  \"a\": 1\n}", "[{\"a\": 1}]"})
  void jsonIsNotTakenForCsv(String text) {
    assertThatThrownBy(() -> folder.read(text)).hasMessageStartingWith("t.csv is JSON, not CSV.");
    assertThat(folder.read(text, "delimiter", "", "header", "false").rows())
        .isEqualTo(text.lines().toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ORCID,name\n1,a\n", "{id},{name}\n1,a\n", "{\"a\": 1}\tb\n{\"a\": 2}\tc\n"})
  void csvMayStartAsOtherFormatsDo(String text) {
    assertThat(folder.read(text).names()).hasSize(2);
  }

  @Test
  void orcSaysWhatReadsIt() throws IOException {
    folder.write("t.orc", Files.readAllBytes(Path.of("src/test/resources/spark/default.orc")));
    assertThatThrownBy(() -> folder.load("t.orc"))
        .hasMessageContainingAll("t.orc is an ORC file", "hadoop-io");
  }

  @Test
  void aBlockUnpacksToNoMoreThanItClaims() throws IOException {
    byte[] zeros = new byte[1 << 20];
    for (Codec codec : List.of(Codec.GZIP, Codec.ZSTD, Codec.SNAPPY)) {
      byte[] packed = codec.pack(zeros);
      assertThatThrownBy(() -> codec.unpack(packed, 0, 100)).isInstanceOf(Exception.class);
      assertThatThrownBy(() -> codec.unpack(packed, 0, Integer.MAX_VALUE))
          .isInstanceOf(TooLargeException.class);
    }
  }
}
