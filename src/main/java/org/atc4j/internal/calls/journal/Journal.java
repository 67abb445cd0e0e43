package org.atc4j.internal.calls.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Halt;
import org.atc4j.internal.calls.ModelCall;
import org.atc4j.internal.calls.Point;
import org.atc4j.internal.calls.Tally;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import org.jspecify.annotations.Nullable;

/** The append-only record of a solve's finished evaluations, from which a new start replays. */
public final class Journal implements AutoCloseable {
  private static final String FILE = "journal.txt";

  /** A call that took this long is worth the wait for the disk, against a power cut. */
  private static final long PRECIOUS_NANOS = 100_000_000;

  /** Closing any handle on a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;

  /** Not a channel, which an interrupt would close in the middle of a line. */
  private final RandomAccessFile file;

  private final List<Map<Point, Queue<JournalFormat.Entry>>> known = new ArrayList<>();
  private final Map<Integer, List<JournalFormat.Entry>> unconfirmed = new HashMap<>();

  private final List<String> warnings = new ArrayList<>();

  /** Locks a file: false if another holds it, and throws on a drive that has no locks. */
  interface Locking {
    boolean tryLock(FileChannel file) throws IOException;
  }

  private Journal(Path path) throws IOException {
    this.path = path;
    this.file = new RandomAccessFile(path.toFile(), "rw");
  }

  /** Opens or begins the journal in a folder. A journal that is refused is left as it was. */
  public static Journal open(Path folder, Problem problem) {
    return open(folder, problem, file -> file.tryLock() != null);
  }

  static Journal open(Path folder, Problem problem, Locking locking) {
    Path path;
    try {
      path = Files.createDirectories(folder).toRealPath().resolve(FILE);
    } catch (IOException e) {
      throw refusal(folder, "it is not a folder that can be written (" + Failure.explain(e) + ").");
    }
    String busy = "another run is using it. Wait for that run, or choose another folder.";
    if (!OPEN.add(path)) {
      throw refusal(folder, busy);
    }
    Journal journal = null;
    boolean interrupted = Thread.interrupted();
    try {
      journal = new Journal(path);
      if (!journal.lock(locking)) {
        throw new JournalFormat.Mismatch(busy);
      }
      journal.load(problem);
      return journal;
    } catch (IOException e) {
      OPEN.remove(path);
      if (journal != null) {
        journal.close();
      }
      throw refusal(
          folder,
          e instanceof JournalFormat.Mismatch
              ? String.valueOf(e.getMessage())
              : Failure.explain(e));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean lock(Locking locking) {
    try {
      return locking.tryLock(file.getChannel());
    } catch (IOException | UnsupportedOperationException e) {
      warnings.add(
          "The journal "
              + path
              + " cannot be locked ("
              + Failure.explain(e)
              + "). It works, but see that no other run uses it at the same time.");
      return true;
    }
  }

  /** What the user should know of this journal. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private static IllegalArgumentException refusal(Path folder, String reason) {
    return new IllegalArgumentException("The checkpoint " + folder + " cannot be used: " + reason);
  }

  private void load(Problem problem) throws IOException {
    problem.subsystems().forEach(subsystem -> known.add(new HashMap<>()));
    var format = new JournalFormat(problem);
    InputStream in = new BufferedInputStream(Channels.newInputStream(file.getChannel()));
    var line = new ByteArrayOutputStream();
    var recorded = new HashMap<Integer, Sources>();
    long whole = 0;
    int number = 0;
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (next != '\n') {
        line.write(next);
        continue;
      }
      String text = line.toString(UTF_8).stripTrailing();
      JournalFormat.Entry entry = format.parse(++number, text);
      recorded.putAll(JournalFormat.sources(text));
      if (entry != null) {
        known
            .get(entry.subsystem())
            .computeIfAbsent(new Point(entry.point()), key -> new ArrayDeque<>())
            .add(entry);
      }
      whole += line.size() + 1;
      line.reset();
    }
    if (number == 0) {
      format.requireTornHeader(line.toString(UTF_8));
    }
    var missing = new ArrayList<>(format.header().stream().skip(number).toList());
    missing.addAll(unrecordedSources(problem, recorded));
    // What follows the last line break was torn by a crash.
    file.setLength(whole);
    file.seek(whole);
    for (String text : missing) {
      append(text);
    }
  }

  /**
   * The lines for the programs whose files are not yet on record. Files may change until their
   * program has answered, since a first run often ends at a mistake in them.
   */
  private List<String> unrecordedSources(Problem problem, Map<Integer, Sources> recorded)
      throws JournalFormat.Mismatch {
    var lines = new ArrayList<String>();
    for (int s = 0; s < known.size(); s++) {
      Subsystem subsystem = problem.subsystems().get(s);
      if (subsystem.program().isPresent()) {
        Sources now = Sources.of(subsystem.program().get(), path);
        Sources earlier = recorded.get(s);
        if (earlier != null && !known.get(s).isEmpty()) {
          Optional<String> changed = now.changedSince(earlier);
          if (changed.isPresent()) {
            throw JournalFormat.changed(subsystem, changed.get());
          }
        } else if (!now.equals(earlier)) {
          lines.add(JournalFormat.line(s, now));
        }
      }
    }
    return lines;
  }

  /** Answers from the journal where it can, and else makes the call and records it. */
  public ModelCall around(ModelCall call, int subsystem, Tally tally) {
    return point -> {
      JournalFormat.Entry entry = recall(subsystem, point);
      if (entry != null) {
        tally.replay();
        if (entry.failure() != null) {
          throw new Failure.Reported(entry.failure());
        }
        return entry.answer();
      }
      long began = System.nanoTime();
      try {
        double[] answer = call.at(point);
        write(new JournalFormat.Entry(subsystem, point, answer, null), began);
        return answer;
      } catch (Exception | AssertionError e) {
        String failure = Failure.explain(Failure.ofModel(e));
        hold(new JournalFormat.Entry(subsystem, point, new double[0], failure));
        throw e;
      }
    };
  }

  /**
   * A failure is written only once the same model has answered again. One that ended the run, such
   * as a missing licence, may have been mended before the next start and must be tried anew.
   */
  private synchronized void hold(JournalFormat.Entry failure) {
    unconfirmed.computeIfAbsent(failure.subsystem(), key -> new ArrayList<>()).add(failure);
  }

  /** Each record answers once, in order, as a model that is not repeatable gave them. */
  private synchronized JournalFormat.@Nullable Entry recall(int subsystem, double[] point) {
    Queue<JournalFormat.Entry> entries = known.get(subsystem).get(new Point(point));
    return entries == null ? null : entries.poll();
  }

  private synchronized void write(JournalFormat.Entry entry, long began) {
    try {
      for (var failure : unconfirmed.getOrDefault(entry.subsystem(), List.of())) {
        append(JournalFormat.line(failure));
      }
      unconfirmed.remove(entry.subsystem());
      append(JournalFormat.line(entry));
      if (System.nanoTime() - began > PRECIOUS_NANOS) {
        file.getFD().sync();
      }
    } catch (IOException e) {
      throw new Halt(
          Halt.Reason.MODEL_FAILED,
          "The journal "
              + path
              + " cannot be written ("
              + Failure.explain(e)
              + "). Make room, and start again to resume.");
    }
  }

  private void append(String line) throws IOException {
    file.write((line + "\n").getBytes(UTF_8));
  }

  @Override
  public synchronized void close() {
    try {
      file.close();
    } catch (IOException expected) {
      // Nothing is buffered, so nothing is lost.
    }
    OPEN.remove(path);
  }
}
