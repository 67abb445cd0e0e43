package org.atc4j.model;

import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.atc4j.internal.formula.Elements;
import org.atc4j.internal.formula.Names;
import org.atc4j.internal.formula.Template;
import org.jspecify.annotations.Nullable;

/**
 * An external program as a subsystem's analysis. It runs without a shell, in a scratch folder of
 * its own. It reads the variables and parameters as a JSON object on standard input and prints its
 * outputs as one, or else uses {@link #template} and {@link #read}. It is started for each call,
 * unless it is {@link #persistent} or a {@link #python} function. It is immutable.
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
  private boolean persistent;
  private @Nullable PythonFunction function;

  /**
   * Where one output is found.
   *
   * @param file a file in the scratch folder, or {@code stdout}
   * @param pattern a regular expression, whose first group in its last match is the number
   */
  public record Reading(String file, String pattern) implements Serializable {}

  /**
   * A function from a dict of inputs to a dict of outputs.
   *
   * @param file the Python file, in {@link Program#directory()} unless its path is absolute
   * @param name the function's name in that file
   */
  public record PythonFunction(String file, String name) implements Serializable {}

  private Program(List<String> command) {
    this.command = List.copyOf(command);
  }

  /** The program and its arguments. One that names a file in {@link #directory} is found there. */
  public static Program of(String... command) {
    require(command.length > 0 && !command[0].isBlank(), "a command needs the name of a program.");
    return new Program(List.of(command));
  }

  /**
   * A Python function from a dict of inputs to a dict of outputs, in a {@link #persistent} process.
   * Vectors arrive as numpy arrays if that Python has numpy, and else as lists.
   *
   * @param function the file and the function, such as {@code wing.py:loads}
   * @param command the Python and its options; {@code python3} if there is none
   */
  public static Program python(String function, String... command) {
    int colon = function.lastIndexOf(':');
    String name = function.substring(colon + 1).strip();
    String file = function.substring(0, Math.max(0, colon)).strip();
    require(
        !file.isEmpty() && Names.isValid(name),
        "\"" + function + "\" must name a file and a function in it, such as wing.py:loads.");
    return (command.length == 0 ? of("python3") : of(command))
        .persistent()
        .with(copy -> copy.function = new PythonFunction(file, name));
  }

  /**
   * Keeps the program alive for a whole solve, in one process for each concurrent call. For each
   * call it reads one line of JSON and prints one. It should end when its input does.
   */
  public Program persistent() {
    return with(copy -> copy.persistent = true);
  }

  /** Whether a process serves many calls. */
  public boolean isPersistent() {
    return persistent;
  }

  /** The Python function, if the {@link #command} is only the Python that runs it. */
  public Optional<PythonFunction> function() {
    return Optional.ofNullable(function);
  }

  /** Writes this text to a file before each call, with {@code {{name}}} replaced by its value. */
  public Program template(String file, String text) {
    var unused = new Template(text);
    return with(copy -> copy.templates.put(inFolder(file), text));
  }

  /**
   * Copies these files and folders from {@link #directory} into the scratch folder, under the same
   * relative paths. A file is also found under its bare name, unless two have the same.
   */
  public Program copy(String... files) {
    return with(copy -> copy.copies = List.of(files));
  }

  /**
   * Finds an output in a file that the program wrote, as {@link Reading} describes. The numbers of
   * a vector are all in the last match, or each in a match of its own; or read each element, such
   * as {@code t[3]}, by itself.
   */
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

  /** The files and folders that are copied for each process. */
  public List<String> copies() {
    return copies;
  }

  /** Where each output is found; empty if the program prints JSON. */
  public Map<String, Reading> readings() {
    return Collections.unmodifiableMap(readings);
  }

  void check(List<String> inputs, List<String> outputs, Handling handling) {
    require(
        !persistent || (templates.isEmpty() && readings.isEmpty()),
        "a Python function or a persistent program has no templates, and no files to read.");
    Map<String, List<String>> vectors = Names.grouped(inputs);
    templates.forEach(
        (file, text) -> {
          for (String name : new Template(text).names()) {
            require(
                inputs.contains(name) || !vectors.containsKey(name),
                "\"%s\" in the template %s is a vector. Name one element, such as {{%s[0]}}."
                    .formatted(name, file, name));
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
    var readable = new ArrayList<>(Names.grouped(outputs).keySet());
    outputs.stream().filter(name -> !Elements.whole(name).equals(name)).forEach(readable::add);
    for (String name : readings.keySet()) {
      require(
          readable.contains(name),
          "\"" + name + "\" is read, but is no output. " + Names.suggest(name, readable));
    }
    for (String name : outputs) {
      String vector = Elements.whole(name);
      require(
          readings.isEmpty() || readings.containsKey(name) || readings.containsKey(vector),
          "nothing says where to read \"" + name + "\".");
      require(
          vector.equals(name) || !readings.containsKey(name) || !readings.containsKey(vector),
          "\"" + name + "\" is read twice: by itself, and with all of \"" + vector + "\".");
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
    copy.persistent = persistent;
    copy.function = function;
    change.accept(copy);
    return copy;
  }

  @Override
  public String toString() {
    return function == null ? String.join(" ", command) : function.file() + ":" + function.name();
  }
}
