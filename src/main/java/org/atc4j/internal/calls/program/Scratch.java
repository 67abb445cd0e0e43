package org.atc4j.internal.calls.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.atc4j.internal.formula.Template;
import org.atc4j.model.Analysis;
import org.atc4j.model.Program;

/** The folder in which one process of a program runs. */
public final class Scratch {
  /** Outputs are looked for in this many bytes at the end of a file. */
  private static final int SEARCHED = 64 << 20;

  /** How many bytes at the end of each stream a failure quotes. */
  private static final int TAIL = 1500;

  /** A report that is there before the run gets this date, which any writing changes. */
  private static final FileTime UNTOUCHED = FileTime.from(Instant.parse("2000-01-01T00:00:00Z"));

  private final Program program;
  private final Path folder;
  private final Map<String, String> earlierReports = new HashMap<>();

  /** A file's text, whose first {@code stale} characters were there before the run. */
  record Report(String text, int stale) {}

  Scratch(Program program) throws IOException {
    this.program = program;
    folder = create("atc4j-call-");
  }

  /** A new temporary folder. Java by itself ignores {@code TMPDIR}. */
  public static Path create(String prefix) throws IOException {
    String chosen = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
    return !chosen.isEmpty() && new File(chosen).isDirectory()
        ? Files.createTempDirectory(Path.of(chosen).toAbsolutePath(), prefix)
        : Files.createTempDirectory(prefix);
  }

  /** Removes a folder, as far as it can. */
  public static void delete(Path folder) {
    try (var files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException expected) {
      // A leftover in the temporary folder is no reason to lose an answer.
    }
  }

  Path folder() {
    return folder;
  }

  /** Brings in the copies and the filled templates. */
  void prepare(Analysis.Inputs in) throws IOException {
    List<Path> copies =
        program.copies().stream().map(name -> Path.of(name).normalize()).distinct().toList();
    for (Path copy : copies) {
      copyTree(own(copy.toString()), folder.resolve(isInside(copy) ? copy : bareName(copy)));
    }
    for (Path copy : copies) {
      Path source = own(copy.toString());
      Path bare = bareName(copy);
      boolean unique = copies.stream().map(this::bareName).filter(bare::equals).count() == 1;
      if (unique && Files.isRegularFile(source) && !Files.exists(folder.resolve(bare))) {
        Files.copy(source, folder.resolve(bare));
      }
    }
    for (var template : program.templates().entrySet()) {
      Path file = folder.resolve(template.getKey());
      Files.createDirectories(file.getParent());
      Files.writeString(file, new Template(template.getValue()).fill(in::get));
    }
    for (Program.Reading reading : program.readings().values()) {
      Path file = folder.resolve(reading.file());
      if (Files.isRegularFile(file)) {
        earlierReports.put(reading.file(), end(file, SEARCHED));
        Files.setLastModifiedTime(file, UNTOUCHED);
      }
    }
  }

  private static boolean isInside(Path path) {
    return !path.isAbsolute() && !path.startsWith("..");
  }

  private Path bareName(Path copy) {
    return Objects.requireNonNullElse(own(copy.toString()).normalize().getFileName(), Path.of(""));
  }

  private void copyTree(Path source, Path target) throws IOException {
    try (var tree = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
      for (Path each : tree.filter(path -> !path.startsWith(folder)).toList()) {
        Path copy = target.resolve(source.relativize(each));
        if (Files.isDirectory(each)) {
          Files.createDirectories(copy);
        } else if (!Files.exists(copy) || Files.mismatch(each, copy) >= 0) {
          Files.createDirectories(copy.getParent());
          Files.copy(each, copy);
        }
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** A cluster's worker that lacks the caller's folder looks in its own working directory. */
  Path own(String file) {
    Path home = program.directory();
    return (Files.isDirectory(home) ? home : Path.of("").toAbsolutePath()).resolve(file);
  }

  /** The program runs here, so its own files are given by their full paths. */
  ProcessBuilder process(List<String> furtherArguments) {
    var words = new ArrayList<String>();
    for (String word : program.command()) {
      try {
        Path own = own(word);
        boolean usable =
            Files.isRegularFile(own)
                && (!words.isEmpty() || Files.isExecutable(own) || word.contains("/"));
        words.add(usable && !holds(word) ? own.toString() : word);
      } catch (InvalidPathException noFile) {
        words.add(word);
      }
    }
    words.addAll(furtherArguments);
    return new ProcessBuilder(words)
        .directory(folder.toFile())
        .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("stderr").toFile()));
  }

  private boolean holds(String word) {
    Path path = Path.of(word).normalize();
    return program.templates().containsKey(word)
        || program.readings().values().stream().anyMatch(reading -> reading.file().equals(word))
        || (isInside(path) && program.copies().stream().anyMatch(copy -> covers(copy, word)));
  }

  private boolean covers(String copy, String word) {
    return copy.equals(word)
        || (isInside(Path.of(copy).normalize())
            && Files.isDirectory(own(copy))
            && own(word).normalize().startsWith(own(copy).normalize()));
  }

  /** A file that the program has written. */
  Report report(String name) throws IOException {
    Path file = folder.resolve(name);
    if (!Files.isRegularFile(file)) {
      throw new IOException("It wrote no " + name + ".");
    }
    String text = end(file, SEARCHED);
    String earlier = earlierReports.get(name);
    if (text.equals(earlier) && Files.getLastModifiedTime(file).equals(UNTOUCHED)) {
      throw new IOException("It did not write " + name + ", which is as it was before the run.");
    }
    boolean appended = earlier != null && !text.equals(earlier) && text.startsWith(earlier);
    return new Report(text, earlier != null && appended ? earlier.length() : 0);
  }

  /** The end of what the program printed, for a failure's message. */
  String tails() {
    return tail("stdout") + tail("stderr");
  }

  private String tail(String stream) {
    try {
      String text = end(folder.resolve(stream), TAIL).strip();
      return text.isEmpty()
          ? ""
          : "\nThe end of its " + stream + ":\n" + text.replaceAll("[\\p{Cntrl}&&[^\n\t]]", "");
    } catch (IOException neverStarted) {
      return "";
    }
  }

  private static String end(Path file, int bytes) throws IOException {
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] end = new byte[(int) Math.min(bytes, in.length())];
      in.seek(in.length() - end.length);
      in.readFully(end);
      return new String(end, UTF_8);
    }
  }
}
