package org.atc4j.internal.calls.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.atc4j.model.Program;

/**
 * The fingerprints of a program's own files: its script, and all that it copies. Later arguments
 * are left out, since they may name files that the program writes.
 *
 * @param digests by each file's role and its name as it was declared, so that a project may move
 */
record Sources(Map<String, String> digests) {
  private static final String SCRIPT = "script ";
  private static final String COPY = "copy ";

  /** The files as they are now. A copied folder may hold the journal, which is left out. */
  static Sources of(Program program, Path journal) {
    var digests = new TreeMap<String, String>();
    for (String script : scripts(program)) {
      digests.put(SCRIPT + script, digest(program.directory().resolve(script), journal));
    }
    for (String copy : program.copies()) {
      digests.put(COPY + copy, digest(program.directory().resolve(copy), journal));
    }
    return new Sources(digests);
  }

  /**
   * The Python file; or else the program, if it is given as a file, and its first such argument.
   */
  private static List<String> scripts(Program program) {
    if (program.function().isPresent()) {
      return List.of(program.function().get().file());
    }
    List<String> words = program.command();
    return Stream.concat(
            words.stream().limit(1).filter(word -> isFile(program, word)),
            words.stream().skip(1).filter(word -> isFile(program, word)).limit(1))
        .toList();
  }

  private static boolean isFile(Program program, String word) {
    var file = new File(word);
    return (file.isAbsolute() ? file : new File(program.directory().toFile(), word)).isFile();
  }

  private static String digest(Path source, Path journal) {
    MessageDigest sum = JournalFormat.newDigest();
    try (var sink = new DigestOutputStream(OutputStream.nullOutputStream(), sum);
        var tree = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : tree.filter(Files::isRegularFile).sorted().toList()) {
        Path real = file.toRealPath();
        String name = source.relativize(file).toString().replace(File.separatorChar, '/');
        if (!real.equals(journal) && !name.contains("__pycache__/")) {
          sink.write((name + "\0" + Files.size(file) + "\0").getBytes(UTF_8));
          Files.copy(file, sink);
        }
      }
      return JournalFormat.fingerprint(sum);
    } catch (IOException | UncheckedIOException onlyOnWorkersOrNotAtAll) {
      return "unreadable";
    }
  }

  /** A file that is not as it was. An argument that has since become a file is no script. */
  Optional<String> changedSince(Sources earlier) {
    return Stream.concat(
            earlier.digests.keySet().stream(),
            digests.keySet().stream().filter(key -> key.startsWith(COPY)))
        .filter(key -> !digests.getOrDefault(key, "").equals(earlier.digests.get(key)))
        .map(key -> key.substring(key.indexOf(' ') + 1))
        .findFirst();
  }
}
