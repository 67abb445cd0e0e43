package org.atc4j.model;

import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.atc4j.internal.formula.Names;
import org.atc4j.internal.formula.Template;

/**
 * An external program as a subsystem's analysis. It runs without a shell, in a scratch folder of
 * its own for each call. It reads the variables and parameters as a JSON object on standard input
 * and prints its outputs as one, or else uses {@link #template} and {@link #read}. It is immutable.
 */
@SuppressWarnings("serial") // The collections are all serialisable ones.
public final class Program implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<String> command;
  private final Map<String, String> templates = new LinkedHashMap<>();
  private final Map<String, Reading> readings = new LinkedHashMap<>();
  private List<String> copies = List.of();
  private String directory = Path.of("").toAbsolutePath().toString();
  private Duration timeLimit = Duration.ofHours(1);

  /**
   * Where one output is found.
   *
   * @param file a file in the scratch folder, or {@code stdout}
   * @param pattern a regular expression, whose first group in its last match is the number
   */
  public record Reading(String file, String pattern) implements Serializable {}

  private Program(List<String> command) {
    this.command = List.copyOf(command);
  }

  /** The program and its arguments. One that names a file in {@link #directory} is found there. */
  public static Program of(String... command) {
    require(command.length > 0 && !command[0].isBlank(), "a command needs the name of a program.");
    return new Program(List.of(command));
  }

  /** Writes this text to a file before each call, with {@code {{name}}} replaced by its value. */
  public Program template(String file, String text) {
    var unused = new Template(text);
    return with(copy -> copy.templates.put(inFolder(file), text));
  }

  /** Copies these files from {@link #directory} into the scratch folder before each call. */
  public Program copy(String... files) {
    return with(copy -> copy.copies = List.of(files));
  }

  /** Finds an output in a file that the program wrote, as {@link Reading} describes. */
  public Program read(String output, String file, String pattern) {
    try {
      int groups = Pattern.compile(pattern).matcher("").groupCount();
      require(groups > 0, "the pattern \"" + pattern + "\" needs brackets round the number.");
    } catch (PatternSyntaxException e) {
      require(false, "the pattern \"" + pattern + "\" is faulty: " + e.getDescription() + ".");
    }
    return with(copy -> copy.readings.put(output, new Reading(inFolder(file), pattern)));
  }

  /** Sets where the program's own files are. The default is the working directory. */
  public Program directory(Path folder) {
    return with(copy -> copy.directory = folder.toAbsolutePath().normalize().toString());
  }

  /** Where the program's own files are. */
  public Path directory() {
    return Path.of(directory);
  }

  /** Kills a call, with all that it started, after this long. The default is an hour. */
  public Program timeLimit(Duration limit) {
    require(limit.compareTo(Duration.ZERO) > 0, "a time limit must be above zero.");
    return with(copy -> copy.timeLimit = limit);
  }

  /** How long a call may take. */
  public Duration timeLimit() {
    return timeLimit;
  }

  /** The program and its arguments. */
  public List<String> command() {
    return command;
  }

  /** The text of each input file. */
  public Map<String, String> templates() {
    return Collections.unmodifiableMap(templates);
  }

  /** The files that are copied for each call. */
  public List<String> copies() {
    return copies;
  }

  /** Where each output is found; empty if the program prints JSON. */
  public Map<String, Reading> readings() {
    return Collections.unmodifiableMap(readings);
  }

  void check(List<String> inputs, List<String> outputs, Handling handling) {
    templates.forEach(
        (file, text) -> {
          for (String name : new Template(text).names()) {
            require(
                inputs.contains(name),
                "unknown name \""
                    + name
                    + "\" in the template "
                    + file
                    + ". "
                    + Names.suggest(name, inputs));
          }
        });
    for (String name : readings.keySet()) {
      require(
          outputs.contains(name),
          "\"" + name + "\" is read, but is no output. " + Names.suggest(name, outputs));
    }
    for (String name : outputs) {
      require(
          readings.isEmpty() || readings.containsKey(name),
          "nothing says where to read \"" + name + "\".");
    }
    require(
        readings.isEmpty() || !handling.suppliesDerivatives,
        "a program can supply derivatives only as JSON.");
  }

  private static String inFolder(String file) {
    Path path = Path.of(file).normalize();
    require(
        !path.isAbsolute() && !path.startsWith("..") && !path.toString().isEmpty(),
        "\"" + file + "\" must name a file inside the call's scratch folder.");
    return file;
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new IllegalArgumentException(fault);
    }
  }

  private Program with(Consumer<Program> change) {
    var copy = new Program(command);
    copy.templates.putAll(templates);
    copy.readings.putAll(readings);
    copy.copies = copies;
    copy.directory = directory;
    copy.timeLimit = timeLimit;
    change.accept(copy);
    return copy;
  }

  @Override
  public String toString() {
    return String.join(" ", command);
  }
}
