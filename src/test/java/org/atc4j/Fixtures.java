package org.atc4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import org.atc4j.cli.bench.Variants;
import org.atc4j.coordination.Result;
import org.atc4j.files.ProblemFile;
import org.atc4j.model.Analysis;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;

/** What many tests need. */
public final class Fixtures {
  public static final double INF = Double.POSITIVE_INFINITY;
  public static final Path ROOT = Path.of("").toAbsolutePath();
  public static final Path EXAMPLES = ROOT.resolve("notebooks/examples");

  private Fixtures() {}

  /** A subsystem whose variables are written "name lower upper start", or "name start" if free. */
  public static Subsystem.Builder part(String name, String... variables) {
    Subsystem.Builder builder = Subsystem.named(name);
    for (String variable : variables) {
      String[] words = variable.split(" ");
      double[] numbers = Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).toArray();
      if (numbers.length == 1) {
        builder.variable(words[0], -INF, INF, numbers[0]);
      } else {
        builder.variable(words[0], numbers[0], numbers[1], numbers[2]);
      }
    }
    return builder;
  }

  /** The subsystems, with every name shared that more than one of them holds. */
  public static Problem joined(Subsystem.Builder... parts) {
    List<Subsystem> built = Arrays.stream(parts).map(Subsystem.Builder::build).toList();
    Problem.Builder problem = Problem.named("test");
    built.forEach(problem::add);
    built.stream()
        .flatMap(each -> each.quantities().stream())
        .distinct()
        .filter(name -> built.stream().filter(each -> each.quantities().contains(name)).count() > 1)
        .forEach(problem::share);
    return problem.build();
  }

  /** Its optimum is x = 3, with objective 6 and price −4. */
  public static Problem twoTeams() {
    return joined(
        part("a", "x -10 10 0").minimize("(x - 1)^2"),
        part("b", "x -10 10 0").minimize("2*(x - 4)^2"));
  }

  /** The subsystem as a black box whose every output is changed on its way out. */
  public static Subsystem.Builder spoilt(Subsystem subsystem, DoubleUnaryOperator spoil) {
    return Variants.blackBox(
        subsystem, 0, model -> (in, out) -> model.run(in, through(spoil, out)));
  }

  private static Analysis.Outputs through(DoubleUnaryOperator spoil, Analysis.Outputs out) {
    return new Analysis.Outputs() {
      @Override
      public void set(String name, double value) {
        out.set(name, spoil.applyAsDouble(value));
      }

      @Override
      public void setDerivative(String output, String variable, double value) {
        out.setDerivative(output, variable, value);
      }
    };
  }

  /** The tolerance at which a result says that it converged, in place of the one asked for. */
  public static double loosenedTolerance(Result result) {
    var stated =
        Pattern.compile("^Converged.* loosened from \\S+ to (\\S+) ").matcher(result.message());
    assertThat(stated.find()).as(result + ". " + result.message()).isTrue();
    return Double.parseDouble(stated.group(1));
  }

  public static Problem example(String file) {
    return ProblemFile.read(EXAMPLES.resolve(file));
  }

  /** Skips the test if a program is missing, unless nothing may be skipped. */
  public static Path program(String name, String cure) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    String message = name + " is missing. To get it: " + cure;
    if (System.getenv("ATC4J_SKIP_NOTHING") != null) {
      assertThat(found).as(message).isPresent();
    } else if (found.isEmpty()) {
      System.out.println(message);
    }
    assumeTrue(found.isPresent(), message);
    return found.get();
  }

  public static void needCalculix() {
    program("ccx", "apt install calculix-ccx");
  }
}
