package org.atc4j.internal.calls.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.util.List;
import java.util.Map;
import org.atc4j.internal.calls.AnalysisCall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In these texts a backtick stands for a double quote, and a bar for a line break. */
class PrintoutTest {
  private static double[] read(String text, String... outputs) throws Exception {
    var answers = new Answers(List.of(outputs), false);
    String printed = text.replace('`', '"').replace('|', '\n');
    return new AnalysisCall(
            (in, out) ->
                answers.fromJson(Printout.answer(printed, answers.names()), List.of(), out),
            List.of(),
            Map.of(),
            List.of(outputs),
            false)
        .at(new double[0]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFF  {`y`: 4} and so on",
        "[INFO] {braces} [1, 2|{|  solver PCG;|{`y`: 4}|}|{ not json",
        "{`y`: 0}|{`y`: NaN}|{`y`: 4}|{`seconds`: 2}|{'done': True}",
        "{`y`: 0}{`y`: 4}",
        "10%\r{`y`: 4}\r|",
        "{`progress`: 1,|{`note`: `cut off|{`y`: 4}",
        "Result:|{|`y`: `0.4D+01`, `note`: `} \\` {`, `error`: `none`|}",
        "{`y`: [4], `parts`: [|{`y`: 1},|{`y`: 3}|]}",
        "{`y`: 4}|[|{`y`: 1},|{`y`: 3}|]|{`parts`: {`y`: 1}}",
        "{`y`: 4}|parts = [|{`y`: 1},|{`y`: 3}|]",
        "{`y`: 4}|wrote {`y`: 4}|{'y': 4.0}",
      })
  void findsTheAnswerAmidALog(String text) throws Exception {
    assertThat(read(text, "y")).containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{`y`: 0}|{`y`: NaN}",
        "{`y`: 0}|{`y`: nan}",
        "{`y`: 0}|{`y`: null}",
        "{`y`: 0}|{`y`: ******}",
        "{`y`: 0}|{`y`: 4",
        "{`y`: 0}|{`step`: 2, `",
        "{`y`: 0}|{'y': 4}",
        "{`y`: 0}|solving ... {`y`: 4}",
        "{`y`: 0, `y`: 4}",
        "{`y`: [4, 5]}",
        "{`y`: {`y`: 4}}",
        "{`parts`: [|{`y`: 1}|]}",
        "{`y`: nan, `parts`: [|{`y`: 1}|]}",
        "{`parts`: [|{`y`: 1}|{`y`: 3}|",
        "Result: {`y`: 4, `parts`: [|{`y`: 1}|]}",
      })
  void failsWhereTheAnswerIsInDoubt(String text) {
    assertThatIOException().isThrownBy(() -> read(text, "y"));
  }

  @Test
  void anEarlierObjectDoesNotMakeUpForTheLast() {
    assertThatIOException()
        .isThrownBy(() -> read("{`a`: 1, `b`: 2}|{`a`: 1}", "a", "b"))
        .withMessageContaining("no \"b\"");
  }

  @Test
  void aNameMayBeEscaped() throws Exception {
    assertThat(read("{`h\\u00f6he`: 4}", "höhe")).containsExactly(4);
    assertThatIOException().isThrownBy(() -> read("{`h\\u00f6he`: 0}|{`h\\u00f6he`: nan}", "höhe"));
  }
}
