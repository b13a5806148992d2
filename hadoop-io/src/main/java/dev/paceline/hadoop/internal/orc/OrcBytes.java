package dev.paceline.hadoop.internal.orc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.CodedInputStream;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.orc.CompressionKind;
import org.apache.orc.DataReader;
import org.apache.orc.OrcFile;
import org.apache.orc.OrcProto;
import org.apache.orc.StripeInformation;
import org.apache.orc.impl.BufferChunk;
import org.apache.orc.impl.BufferChunkList;
import org.apache.orc.impl.InStream;
import org.apache.orc.impl.OrcTail;
import org.apache.orc.impl.ReaderImpl;
import org.jspecify.annotations.Nullable;

/** Gives ORC's reader the parts of a file, each within the limit for a block. */
final class OrcBytes implements DataReader {
  /** The header of a compressed chunk has 23 bits for its length. */
  private static final int MAX_CHUNK_BYTES = 1 << 23;

  private final DataFile file;
  private final int postscriptBytes;
  private final OrcProto.PostScript postscript;
  private final InStream.StreamOptions compression = InStream.options();
  private @Nullable BoundedCodec codec;

  OrcBytes(DataFile file) throws IOException {
    this.file = file;
    if (!new String(file.read(0, OrcFile.MAGIC.length()), US_ASCII).equals(OrcFile.MAGIC)) {
      throw new IOException("it does not start as an ORC file does");
    }
    postscriptBytes = file.read(file.size() - 1, 1)[0] & 0xFF;
    postscript = postscript(file.read(postscriptStart(), postscriptBytes));
    if (postscript.getCompression() != OrcProto.CompressionKind.NONE) {
      codec = new BoundedCodec(CompressionKind.valueOf(postscript.getCompression().name()));
      compression.withCodec(codec).withBufferSize(ReaderImpl.getCompressionBlockSize(postscript));
    }
  }

  private static OrcProto.PostScript postscript(byte[] bytes) throws IOException {
    String problem = "it does not end as an ORC file does";
    OrcProto.PostScript parsed;
    try {
      parsed = OrcProto.PostScript.parseFrom(bytes);
    } catch (IOException e) {
      throw new IOException(problem, e);
    }
    if (!parsed.hasFooterLength()
        || Long.compareUnsigned(parsed.getCompressionBlockSize(), MAX_CHUNK_BYTES) > 0) {
      throw new IOException(problem);
    }
    return parsed;
  }

  private long postscriptStart() {
    return file.size() - 1 - postscriptBytes;
  }

  /** The file's schema and stripes, without the statistics of those. */
  OrcTail tail() throws IOException {
    long length = postscript.getFooterLength();
    OrcProto.Footer footer = OrcProto.Footer.parseFrom(message(postscriptStart() - length, length));
    if (footer.hasEncryption()) {
      // Without the keys, the library would give masks in place of the values.
      throw new UnsupportedOperationException("it has encrypted columns");
    }
    return new OrcTail(
        OrcProto.FileTail.newBuilder()
            .setPostscript(postscript)
            .setPostscriptLength(postscriptBytes)
            .setFooter(footer)
            .setFileLength(file.size())
            .build(),
        ByteBuffer.allocate(0));
  }

  /** The limit holds for all that is unpacked from one call to the next. */
  void startBlock() {
    if (codec != null) {
      codec.reset();
    }
  }

  @Override
  public OrcProto.StripeFooter readStripeFooter(StripeInformation stripe) throws IOException {
    long start = stripe.getOffset() + stripe.getIndexLength() + stripe.getDataLength();
    return OrcProto.StripeFooter.parseFrom(message(start, stripe.getFooterLength()));
  }

  private CodedInputStream message(long start, long length) throws IOException {
    ByteBuffer packed = ByteBuffer.wrap(file.read(start, Codec.checkSize(length)));
    return InStream.createCodedInputStream(
        InStream.create("footer", new BufferChunk(packed, 0), 0, length, compression));
  }

  @Override
  public BufferChunkList readFileData(BufferChunkList ranges, boolean direct) throws IOException {
    long bytes = 0;
    for (BufferChunk range = ranges.get(); range != null; range = (BufferChunk) range.next) {
      bytes += range.getLength();
      Codec.checkSize(bytes);
      if (!range.hasData()) {
        range.setChunk(ByteBuffer.wrap(file.read(range.getOffset(), range.getLength())));
      }
    }
    return ranges;
  }

  @Override
  public InStream.StreamOptions getCompressionOptions() {
    return compression;
  }

  /** The library clones what it is given, but a file has only one reader here. */
  @Override
  public DataReader clone() {
    return this;
  }

  @Override
  public void open() {}

  @Override
  public boolean isTrackingDiskRanges() {
    return false;
  }

  @Deprecated
  @Override
  public void releaseBuffer(ByteBuffer buffer) {}

  @Override
  public void releaseAllBuffers() {}

  /** May be called twice, but the codec must go back to its pool only once. */
  @Override
  public void close() {
    if (codec != null) {
      codec.close();
      codec = null;
    }
  }
}
