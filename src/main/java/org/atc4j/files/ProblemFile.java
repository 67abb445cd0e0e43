package org.atc4j.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntFunction;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;

/** Reads a problem from a JSON or YAML file. Solving one that has a {@code command} runs it. */
public final class ProblemFile {
  private static final int FORMAT = 1;

  private ProblemFile() {}

  /** Like {@link #read(Path)}. */
  public static Problem read(String file) {
    return read(Path.of(file));
  }

  /** Reads a problem, or throws {@link IllegalArgumentException} with the file, line and cause. */
  public static Problem read(Path file) {
    try {
      return problem(Documents.parse(file), file);
    } catch (Fault fault) {
      String cause = String.valueOf(fault.getMessage()).replaceAll("[\\p{Cntrl}&&[^\n]]", " ");
      throw new IllegalArgumentException(file + ", line " + fault.line + ": " + brief(cause));
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be read: " + reason(e) + ".");
    }
  }

  /** A message quotes the file, in which one word may run on for pages. */
  private static String brief(String message) {
    return message.length() <= 900
        ? message
        : message.substring(0, 500) + " ... " + message.substring(message.length() - 300);
  }

  static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file";
    }
    return e instanceof AccessDeniedException
        ? "permission is denied"
        : String.valueOf(e.getMessage());
  }

  private static Problem problem(Node root, Path file) {
    root.find("format")
        .filter(format -> format.whole() != FORMAT)
        .ifPresent(
            format -> {
              throw format.fault(
                  "is " + format.whole() + ", but this atc4j reads format " + FORMAT + ".");
            });
    root.allowing("format", "name", "description", "subsystems", "share", "links", "reference");
    String name =
        root.find("name")
            .map(Node::text)
            .orElse(String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""));
    Path folder = file.toAbsolutePath().resolveSibling("");
    List<Subsystem> subsystems =
        root.get("subsystems").entries().stream()
            .map(node -> new SubsystemReader(node, folder).read())
            .toList();

    var steps = new ArrayList<>(root.listOf("share"));
    int shares = steps.size();
    steps.addAll(root.listOf("links"));
    int links = steps.size();
    root.find("reference")
        .ifPresent(
            node ->
                steps.addAll(
                    node.allowing("objective", "values", "otherMinima").entriesOf("values")));
    return buildOrBlame(
        root.get("subsystems"),
        steps,
        count -> {
          var builder = Problem.named(name);
          subsystems.forEach(builder::add);
          var values = new LinkedHashMap<String, Double>();
          for (int i = 0; i < count; i++) {
            Node step = steps.get(i);
            if (i < shares) {
              builder.share(step.text().strip());
            } else if (i >= links) {
              values.put(step.key(), step.number());
            } else if (step.list().size() == 2) {
              builder.link(step.texts().get(0).strip(), step.texts().get(1).strip());
            } else {
              throw step.fault("must be a list of pairs, each such as [frame.area, beam.area].");
            }
          }
          root.find("reference")
              .ifPresent(node -> builder.reference(node.get("objective").number(), values));
          return builder.build();
        });
  }

  /**
   * Some mistakes show only when the whole is built. Halving finds the first step with which it
   * fails, and so its line.
   */
  static <T> T buildOrBlame(Node whole, List<Node> steps, IntFunction<T> withFirstSteps) {
    try {
      return withFirstSteps.apply(steps.size());
    } catch (IllegalArgumentException somewhere) {
      int sound = -1;
      int faulty = steps.size();
      while (faulty - sound > 1) {
        int middle = (sound + faulty) / 2;
        try {
          var unused = withFirstSteps.apply(middle);
          sound = middle;
        } catch (IllegalArgumentException e) {
          faulty = middle;
        }
      }
      int count = faulty;
      return (count == 0 ? whole : steps.get(count - 1)).blame(() -> withFirstSteps.apply(count));
    }
  }
}
