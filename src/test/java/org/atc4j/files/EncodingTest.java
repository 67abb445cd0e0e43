package org.atc4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingTest {
  @TempDir Path folder;

  private static byte[] problem(String name, String comment, String charset) {
    return "# %s\nsubsystems:\n  s:\n    variables:\n      %s: {start: 1, description: %s}\n    minimize: %s^2\n"
        .formatted(comment, name, comment, name)
        .getBytes(Charset.forName(charset));
  }

  private void assertToldSo(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("p.yaml"), bytes);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ProblemFile.read(file))
        .withMessageContainingAll("encoding", "Save it as UTF-8");
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS, 高さ",
    "GBK, 高度",
    "EUC-KR, 높이",
    "ISO-2022-JP, 高さ",
    "IBM437, höhe",
    "IBM037, x"
  })
  void aFileInAnotherEncodingIsToldSo(String charset, String name) throws IOException {
    assertToldSo(problem(name, "a note", charset));
  }

  @Test
  void soIsOneThatIsCutShortOrIsNoText() throws IOException {
    byte[] whole = problem("x", "a note", "UTF-16");
    assertToldSo(Arrays.copyOf(whole, whole.length - 1));
    assertToldSo(new byte[] {'P', 'K', 3, 4, 20, 0, 6, 0, (byte) 0xC8});
  }

  @Test
  void aRemarkMayBeInAnyEncoding() throws IOException {
    Path file = Files.write(folder.resolve("p.yaml"), problem("x", "高度", "GBK"));
    assertThat(ProblemFile.read(file).subsystems().get(0).quantities()).containsExactly("x");
  }
}
