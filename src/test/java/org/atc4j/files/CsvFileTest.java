package org.atc4j.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFileTest {
  @TempDir Path folder;

  private CsvFile read(String text, String charset) throws IOException {
    return CsvFile.read(
        Files.writeString(
            folder.resolve("data.csv"), text.replace('|', '\n'), Charset.forName(charset)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v,größe|1,0.5|2000,-1.25",
        "\uFEFFv;größe\r|1;0,5\r|2000;-1,25\r|;\r|",
        "v\tgröße|1\t0,5|2E+03\t−1,25",
        "sep=;|v;größe|1;0.5|2000;-1.250",
        "\"v\", \"größe\",note|1,\"0,5\",\"a, \"\"b\"\"|c\"|2000,\"-1,25\",",
        "Tunnel test|V;Größe|1;0,5|2000;-1,25",
        "# measured||v,größe,|1, .5,|2000,-1.250,"
      })
  void readsWhatSpreadsheetsSave(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE")) {
      CsvFile file = read(text, charset);
      assertThat(file.column("v")).containsExactly(1, 2000);
      assertThat(file.column("größe")).containsExactly(0.5, -1.25);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "v,y|1,0,5|2,1,5! line 2: it has 3 cells",
        "v,y|\"2,000\",0.5|1,1! thousands",
        "v;y|2.000;0,5|1;1! thousands",
        "v,y|1,2|,3! line 3",
        "v,y|1,2|5%,3! not \"5%\"",
        "v,y|#N/A,2|1,2! #N/A",
        "vv,y|1,2! Did you mean",
        "v,v|1,2! two columns",
        "v,y! headings",
        "v,y|\"1,2! not closed"
      })
  void refusesWhatCouldBeMisread(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(text, "UTF-8").column("v"))
        .withMessageContaining(cause);
  }
}
