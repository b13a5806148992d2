package dev.paceline.server.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;

/** The process's stdout. It throws when a write fails, which System.out would swallow. */
final class Stdout extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);

  /** The reader, such as head, has all that it wants. This is no failure, unlike a full disk. */
  static final class ClosedPipeException extends IOException {
    private ClosedPipeException(IOException cause) {
      super(cause);
    }
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw isClosedPipe(String.valueOf(e.getMessage())) ? new ClosedPipeException(e) : e;
    }
  }

  /** Java gives only the system's message, in the user's language, so break a pipe to compare. */
  private static boolean isClosedPipe(String message) throws IOException {
    if (message.contains("pipe")) {
      return true;
    }
    Pipe pipe = Pipe.open();
    try (Pipe.SinkChannel sink = pipe.sink()) {
      pipe.source().close();
      sink.write(ByteBuffer.allocate(1));
      return false;
    } catch (IOException broken) {
      return message.equals(broken.getMessage());
    }
  }
}
