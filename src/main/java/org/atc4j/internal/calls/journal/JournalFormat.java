package org.atc4j.internal.calls.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a journal, in format 1. Journals must open in every later release, so nothing that
 * goes into a line or a fingerprint may change without a new format number.
 */
final class JournalFormat {
  private static final String TITLE = "atc4j journal ";
  private static final String VERSION = "1";

  /** Begins the line of a program's files. A reader that does not know it skips it as damaged. */
  private static final String SOURCES = "files";

  private static final int FINGERPRINT_BYTES = 16;
  private static final String ADVICE =
      " Choose another folder, or delete this one to start afresh.";

  private final Problem problem;
  private final List<String> header = new ArrayList<>();

  /** One evaluation: the analysis's answer, or else why there was none. */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(int subsystem, double[] point, double[] answer, @Nullable String failure) {}

  /** Why a journal is refused, in words for the user. */
  static final class Mismatch extends IOException {
    private static final long serialVersionUID = 1;

    Mismatch(String reason) {
      super(reason);
    }
  }

  JournalFormat(Problem problem) {
    this.problem = problem;
    header.add(TITLE + VERSION);
    var links = new ArrayList<String>();
    problem.links().forEach(link -> links.addAll(List.of(link.first(), link.second())));
    header.add("problem " + problem.subsystems().size() + " " + digest(links));
    for (Subsystem subsystem : problem.subsystems()) {
      String name = URLEncoder.encode(subsystem.name(), UTF_8);
      header.add("subsystem " + name + " " + digest(declaration(subsystem)));
    }
  }

  List<String> header() {
    return header;
  }

  private static List<String> declaration(Subsystem subsystem) {
    var facts = new ArrayList<String>();
    subsystem.variables().forEach(v -> facts.add(v.name() + " " + hex(v.lower(), v.upper())));
    subsystem.parameters().forEach((name, value) -> facts.add(name + " " + hex(value)));
    facts.addAll(subsystem.outputs());
    subsystem.responses().forEach((name, formula) -> facts.add(name + " " + formula));
    facts.add(
        (subsystem.maximizes() ? "maximize " : "minimize ") + subsystem.objective().orElse(""));
    facts.addAll(subsystem.constraints());
    facts.add(subsystem.handling().suppliesDerivatives() + " " + subsystem.handling().version());
    subsystem
        .program()
        .ifPresent(
            program -> {
              facts.addAll(program.command());
              program.function().ifPresent(at -> facts.add(at.file() + ":" + at.name()));
              program.templates().forEach((file, text) -> facts.add(file + " " + text));
              program
                  .readings()
                  .forEach((name, at) -> facts.add(name + " " + at.file() + " " + at.pattern()));
            });
    return facts;
  }

  private static String digest(List<String> facts) {
    MessageDigest sum = newDigest();
    sum.update(String.join("\0", facts).getBytes(UTF_8));
    return fingerprint(sum);
  }

  static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java has SHA-256.", e);
    }
  }

  static String fingerprint(MessageDigest sum) {
    return HexFormat.of().formatHex(sum.digest(), 0, FINGERPRINT_BYTES);
  }

  /** Hexadecimal is exact, and is printed alike by every Java. */
  private static String hex(double... values) {
    return Arrays.stream(values).mapToObj(Double::toHexString).collect(Collectors.joining(","));
  }

  static String line(Entry entry) {
    String outcome =
        entry.failure() == null
            ? "=" + hex(entry.answer())
            : "!" + URLEncoder.encode(entry.failure(), UTF_8);
    String body = entry.subsystem() + " " + hex(entry.point()) + " " + outcome;
    return body + " " + checksum(body);
  }

  static String line(int subsystem, Sources sources) {
    String files =
        sources.digests().entrySet().stream()
            .map(file -> URLEncoder.encode(file.getKey(), UTF_8) + "=" + file.getValue())
            .collect(Collectors.joining(","));
    String body = SOURCES + " " + subsystem + " " + files;
    return body + " " + checksum(body);
  }

  /** The files on a line, by the index of their subsystem; empty for any other line. */
  static Map<Integer, Sources> sources(String line) {
    String[] fields = line.startsWith(SOURCES + " ") ? fields(line) : null;
    if (fields == null) {
      return Map.of();
    }
    try {
      var digests = new TreeMap<String, String>();
      for (String file : fields[2].split(",", -1)) {
        int equals = file.indexOf('=');
        if (equals >= 0) {
          digests.put(
              URLDecoder.decode(file.substring(0, equals), UTF_8), file.substring(equals + 1));
        }
      }
      return Map.of(Integer.parseInt(fields[1]), new Sources(digests));
    } catch (IllegalArgumentException damaged) {
      return Map.of();
    }
  }

  static Mismatch changed(Subsystem subsystem, String file) {
    return new Mismatch(
        "the file %s of subsystem \"%s\" has changed since its journal was written.%s"
            .formatted(file, subsystem.name(), ADVICE));
  }

  /** The four fields of a line after the header; null if it is damaged. */
  private static String @Nullable [] fields(String line) {
    String[] fields = line.split(" ", -1);
    return fields.length == 4
            && fields[3].equals(checksum(line.substring(0, line.lastIndexOf(' '))))
        ? fields
        : null;
  }

  private static String checksum(String body) {
    var crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    return Long.toHexString(crc.getValue());
  }

  /** A file without one whole line may be overwritten only if it was to become a journal. */
  void requireTornHeader(String text) throws Mismatch {
    if (!header.get(0).startsWith(text.replace("\0", ""))) {
      throw new Mismatch("its journal.txt is not a journal. Choose another folder.");
    }
  }

  /** The entry on a line; null for the header, and for a damaged line, whose call is made again. */
  @Nullable Entry parse(int number, String line) throws Mismatch {
    if (number <= header.size()) {
      if (!line.equals(header.get(number - 1))) {
        throw new Mismatch(mismatch(number, line));
      }
      return null;
    }
    String[] fields = fields(line);
    if (fields == null || fields[0].equals(SOURCES)) {
      return null;
    }
    try {
      int index = Integer.parseInt(fields[0]);
      Subsystem subsystem = problem.subsystems().get(index);
      double[] point = numbers(fields[1]);
      String rest = fields[2].substring(1);
      if (fields[2].startsWith("!")) {
        return new Entry(index, point, new double[0], URLDecoder.decode(rest, UTF_8));
      }
      double[] answer = numbers(rest);
      int each = subsystem.handling().suppliesDerivatives() ? 1 + point.length : 1;
      return answer.length == each * subsystem.outputs().size()
          ? new Entry(index, point, answer, null)
          : null;
    } catch (IllegalArgumentException | IndexOutOfBoundsException damaged) {
      return null;
    }
  }

  private static double[] numbers(String text) {
    return text.isEmpty()
        ? new double[0]
        : Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private String mismatch(int number, String line) {
    if (number == 1) {
      return line.startsWith(TITLE)
          ? "its journal has format "
              + line.substring(TITLE.length())
              + ", which needs a newer atc4j."
          : "its journal.txt is not a journal. Choose another folder.";
    }
    String what =
        number == 2
            ? "the subsystems or links are not the same"
            : "subsystem \""
                + problem.subsystems().get(number - 3).name()
                + "\" was declared otherwise, or had another version";
    return "its journal belongs to a different problem: " + what + "." + ADVICE;
  }
}
