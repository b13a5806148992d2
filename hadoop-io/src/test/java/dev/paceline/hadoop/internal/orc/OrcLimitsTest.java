package dev.paceline.hadoop.internal.orc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.formats.internal.typed.Codec;
import dev.paceline.sql.Paceline;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.ql.exec.vector.ListColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.OrcProto;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small files that would take far more memory than their size suggests. */
@Tag("slow")
class OrcLimitsTest {
  private static final int CHUNK_BYTES = 4 << 20;

  @TempDir Path folder;

  private void assertRefused(String reason) {
    try (Paceline db = Paceline.open(folder, Map.of("cache", "false"))) {
      assertThatThrownBy(() -> db.sql("FROM t"))
          .hasMessageContainingAll("t.orc cannot be read", reason);
    }
  }

  @Test
  void aFooterIsUnpackedOnlyUpToTheLimit() throws IOException {
    // A message may repeat a field, of which only the last value is kept.
    byte[] field =
        OrcProto.Footer.newBuilder().setSoftwareVersion("x".repeat(1 << 16)).build().toByteArray();
    ByteBuffer fields = ByteBuffer.allocate(CHUNK_BYTES / field.length * field.length);
    while (fields.hasRemaining()) {
      fields.put(field);
    }
    byte[] chunk = Codec.ZSTD.pack(fields.array());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(OrcFile.MAGIC.getBytes(StandardCharsets.US_ASCII));
    for (long size = 0; size < 2L * Codec.MAX_BLOCK_BYTES; size += CHUNK_BYTES) {
      int header = chunk.length << 1;
      file.write(new byte[] {(byte) header, (byte) (header >> 8), (byte) (header >> 16)});
      file.write(chunk);
    }
    byte[] postscript =
        OrcProto.PostScript.newBuilder()
            .setFooterLength(file.size() - OrcFile.MAGIC.length())
            .setCompression(OrcProto.CompressionKind.ZSTD)
            .setCompressionBlockSize(CHUNK_BYTES)
            .build()
            .toByteArray();
    file.write(postscript);
    file.write(postscript.length);
    Files.write(folder.resolve("t.orc"), file.toByteArray());

    assertThat(file.size()).isLessThan(2 << 20);
    assertRefused("one block takes more than");
  }

  @Test
  void aListHasABoundedNumberOfValues() throws IOException {
    write(
        "struct<a:array<boolean>>",
        batch -> {
          ListColumnVector lists = (ListColumnVector) batch.cols[0];
          lists.lengths[0] = (1 << 24) + 1;
          lists.child.isRepeating = true;
          batch.size = 1;
        });

    assertRefused("more than 16 million values");
  }

  @Test
  void typesHaveABoundedDepth() throws IOException {
    write("array<".repeat(300) + "int" + ">".repeat(300), batch -> {});

    assertRefused("more than 200 deep");
  }

  private void write(String type, Consumer<VectorizedRowBatch> fill) throws IOException {
    TypeDescription schema = TypeDescription.fromString(type);
    try (Writer writer =
        OrcFile.createWriter(
            new org.apache.hadoop.fs.Path(folder.resolve("t.orc").toUri()),
            OrcFile.writerOptions(new Configuration()).setSchema(schema))) {
      VectorizedRowBatch batch = schema.createRowBatch();
      fill.accept(batch);
      writer.addRowBatch(batch);
    }
  }
}
