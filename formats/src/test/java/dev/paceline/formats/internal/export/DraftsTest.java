package dev.paceline.formats.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a write does about the drafts of a process that was killed while it published a folder. */
class DraftsTest {
  private static final String ID = "0123456789abcdef";

  @TempDir Path folder;

  private void leave(String fileInDraft) throws IOException {
    Files.writeString(folder.resolve(".paceline-" + ID + "-0-0.claim"), "\n");
    Files.writeString(
        Drafts.withFolders(Drafts.pathOf(folder.resolve("t"), ID).resolve(fileInDraft)),
        fileInDraft);
  }

  private List<String> filesAfterTheNextWrite() throws IOException {
    AtomicFile.write(folder.resolve("other"), out -> out.write(1));
    try (Stream<Path> walk = Files.walk(folder)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
          .toList();
    }
  }

  @Test
  void putsBackAFolderWhoseReplacementNeverArrived() throws IOException {
    leave("replaced/t/k=1/old.csv");
    leave("new/k=1/new.csv");
    assertThat(filesAfterTheNextWrite()).containsExactlyInAnyOrder("other", "t/k=1/old.csv");
  }

  @Test
  void completesAnAppend() throws IOException {
    Files.writeString(Drafts.withFolders(folder.resolve("t/k=1/a.csv")), "a");
    leave("adding/t/k=2/b.csv");
    assertThat(filesAfterTheNextWrite())
        .containsExactlyInAnyOrder("other", "t/k=1/a.csv", "t/k=2/b.csv");
  }

  @Test
  void leavesTheDraftOfAWriteThatIsUnderWay() throws IOException {
    try (Destination.Draft draft = Destination.local(folder.resolve("t")).draft()) {
      draft.write("k=1/a.csv", out -> out.write(1));
      filesAfterTheNextWrite();
      draft.add("k=1/a.csv");
    }
    assertThat(filesAfterTheNextWrite()).containsExactlyInAnyOrder("other", "t/k=1/a.csv");
  }
}
