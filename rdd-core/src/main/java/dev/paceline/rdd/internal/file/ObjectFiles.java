package dev.paceline.rdd.internal.file;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.SizeSampler;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Files of serialized elements, for {@code saveAsObjectFile} and checkpoints.
 *
 * <p>A file is the magic number, a version byte, and a byte each for "Kryo" and "compressed"; then
 * chunks, each an element count, a length, a CRC-32C and that many bytes; then a count of zero.
 */
public record ObjectFiles<T>(String paths, int minPartitions, boolean splittable)
    implements Source<FileSplit, T> {
  private static final int MAGIC = 0x504c4f42;
  private static final int VERSION = 1;
  private static final int FILE_HEADER_BYTES = 7;
  private static final int CHUNK_HEADER_BYTES = 12;

  public static void write(Task task, Iterator<?> elements, OutputStream target)
      throws IOException {
    Codecs.Format format = task.codecs().format();
    Codec codec = task.codecs().forFiles(format);
    DataOutputStream out = new DataOutputStream(target);
    out.writeInt(MAGIC);
    out.writeByte(VERSION);
    out.writeBoolean(format.kryo());
    out.writeBoolean(format.compressed());
    SizeSampler sizes = new SizeSampler();
    ChunkBuilder builder = new ChunkBuilder();
    while (elements.hasNext()) {
      ElementChunk chunk = builder.fillFrom(elements, sizes);
      byte[] bytes = chunk.encoded(codec);
      out.writeInt(chunk.count());
      out.writeInt(bytes.length);
      out.writeInt(ElementChunk.checksumOf(bytes) ^ chunk.count());
      out.write(bytes);
    }
    out.writeInt(0);
  }

  @Override
  public List<FileSplit> splits() throws IOException {
    return splittable ? FileSplit.of(paths, minPartitions) : FileSplit.whole(paths);
  }

  @Override
  public Iterator<T> read(TaskContext task, FileSplit split) {
    try {
      DataInputStream in = new DataInputStream(split.open(0));
      task.addTaskCompletionListener(in);
      Codec codec = ((Task) task).codecs().forFiles(readHeader(in));
      return new ChunkIterator<>(task, new ChunkReader(split, in, codec)::next);
    } catch (IOException e) {
      throw split.cannotRead(e);
    }
  }

  private static Codecs.Format readHeader(DataInputStream in) throws IOException {
    if (in.readInt() != MAGIC) {
      throw new IOException("it was not written by Paceline's saveAsObjectFile");
    }
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException("it has format version " + version + ", which needs a newer Paceline");
    }
    return new Codecs.Format(in.readBoolean(), in.readBoolean());
  }

  /** Decodes the chunks that start within a split, and steps over those before it. */
  private static final class ChunkReader {
    private final FileSplit split;
    private final DataInputStream in;
    private final Codec codec;
    private final long fileBytes;
    private long position = FILE_HEADER_BYTES;
    private boolean ended;

    ChunkReader(FileSplit split, DataInputStream in, Codec codec) throws IOException {
      this.split = split;
      this.in = in;
      this.codec = codec;
      this.fileBytes = split.fileBytes();
    }

    @Nullable Object @Nullable [] next() {
      try {
        // The last split reads on to the end mark, so that it notices if that is missing.
        while (!ended && (position < split.end() || split.end() == fileBytes)) {
          @Nullable Object[] elements = readChunk();
          if (elements != null) {
            return elements;
          }
        }
        ended = true;
        in.close();
        return null;
      } catch (IOException e) {
        throw split.cannotRead(e);
      }
    }

    private @Nullable Object @Nullable [] readChunk() throws IOException {
      long start = position;
      int count = in.readInt();
      if (count == 0 && start + Integer.BYTES == fileBytes) {
        ended = true;
        return null;
      }
      int length = in.readInt();
      int checksum = in.readInt();
      position += CHUNK_HEADER_BYTES + (long) length;
      if (count <= 0 || length < 0 || position > fileBytes) {
        throw new IOException("it is cut off or damaged at byte " + start);
      }
      if (start < split.start()) {
        in.skipNBytes(length);
        return null;
      }
      byte[] bytes = in.readNBytes(length);
      if ((ElementChunk.checksumOf(bytes) ^ count) != checksum) {
        throw new IOException("it is damaged at byte " + start);
      }
      return codec.decode(bytes, count);
    }
  }
}
