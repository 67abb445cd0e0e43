package org.atc4j.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.atc4j.files.ProblemFile;
import org.atc4j.internal.formula.Folding;
import org.atc4j.study.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Tries a problem file without solving it. */
@Command(
    name = "check",
    description =
        "Calls each model of a problem file once, at its start, and prints the outputs and the"
            + " warnings.",
    footer = "Exits with 0 if every model answers, 1 if not, and 2 for bad input.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The problem.")
  private Path file = Path.of("");

  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    Check check = Check.of(ProblemFile.read(file));
    PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
    out.print(
        check.outputs().isEmpty() ? "" : Console.table(Folding.of(check.outputs(), "name")) + "\n");
    out.println(Console.safe(check.toString()));
    out.flush();
    return check.passed() ? 0 : 1;
  }
}
