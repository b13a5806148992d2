package dev.paceline.formats.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ColumnCacheTest {
  @Test
  void livesWhereThePlatformKeepsCaches() {
    assertThat(ColumnCache.defaultFolder(Map.of("PACELINE_CACHE_DIR", "/c"), "Linux", "/h"))
        .isEqualTo(Path.of("/c").toAbsolutePath());
    assertThat(ColumnCache.defaultFolder(Map.of(), "Linux", "/h"))
        .isEqualTo(Path.of("/h/.cache/paceline"));
    assertThat(ColumnCache.defaultFolder(Map.of("XDG_CACHE_HOME", "/x"), "Linux", "/h"))
        .isEqualTo(Path.of("/x/paceline"));
    assertThat(ColumnCache.defaultFolder(Map.of(), "Mac OS X", "/h"))
        .isEqualTo(Path.of("/h/Library/Caches/paceline"));
    assertThat(ColumnCache.defaultFolder(Map.of("LOCALAPPDATA", "/l"), "Windows 11", "/h"))
        .isEqualTo(Path.of("/l/paceline/cache"));
  }
}
