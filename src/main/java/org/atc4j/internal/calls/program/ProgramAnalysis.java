package org.atc4j.internal.calls.program;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import org.atc4j.internal.calls.AnalysisCall;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Halt;
import org.atc4j.model.Analysis;
import org.atc4j.model.Program;
import org.atc4j.model.Subsystem;

/** Calls an external program for one solve: in a new process each time, or in long-lived ones. */
@SuppressWarnings("serial") // The list is a serialisable one.
public final class ProgramAnalysis implements AnalysisCall.WithProcesses {
  private static final long serialVersionUID = 1;

  /** The folders of this many failures are kept. More would only fill the disk. */
  private static final int KEPT_FOLDERS = 3;

  private static final String NOT_STARTED = "could not be started";

  private final Program program;
  private final List<String> outputs;
  private final boolean derivatives;
  private final transient Answers answers;
  private final transient Residents residents = new Residents();
  private final transient AtomicInteger failures = new AtomicInteger();
  private transient volatile boolean outOfStep;

  ProgramAnalysis(Program program, List<String> outputs, boolean derivatives) {
    this.program = program;
    this.outputs = outputs;
    this.derivatives = derivatives;
    answers = new Answers(outputs, derivatives);
  }

  /** A subsystem's program, or else its Java analysis, or else one that does nothing. */
  public static Analysis orJava(Subsystem subsystem) {
    boolean derivatives = subsystem.handling().suppliesDerivatives();
    return subsystem
        .program()
        .<Analysis>map(program -> new ProgramAnalysis(program, subsystem.outputs(), derivatives))
        .or(subsystem::analysis)
        .orElse((in, out) -> {});
  }

  /** A cluster's worker has processes of its own. */
  private Object readResolve() {
    return new ProgramAnalysis(program, outputs, derivatives);
  }

  @Override
  public void run(Inputs in, Outputs out)
      throws IOException, InterruptedException, Failure.Reported {
    if (program.isPersistent()) {
      ask(resident(in), in, out);
    } else {
      runOnce(in, out);
    }
  }

  private void runOnce(Inputs in, Outputs out)
      throws IOException, InterruptedException, Failure.Reported {
    var scratch = new Scratch(program);
    Path folder = scratch.folder();
    boolean keep = false;
    String ending = NOT_STARTED;
    try {
      Files.writeString(folder.resolve("stdin"), Json.request(in.asMap()));
      scratch.prepare(in);
      ProcessBuilder builder =
          scratch
              .process(List.of())
              .redirectInput(folder.resolve("stdin").toFile())
              .redirectOutput(folder.resolve("stdout").toFile());
      OptionalInt exit = ProcessTree.run(builder, program.timeLimit());
      ending = exit.isPresent() ? "ended with exit code " + exit.getAsInt() : "was killed";
      if (exit.isEmpty()) {
        throw new IOException(overdue());
      } else if (exit.getAsInt() != 0) {
        throw new IOException("");
      } else if (program.readings().isEmpty()) {
        Map<?, ?> answer = Printout.answer(scratch.report("stdout").text(), answers.names());
        answers.fromJson(answer, in.asMap().keySet(), out);
      } else {
        answers.fromReports(scratch, program.readings(), out);
      }
    } catch (IOException e) {
      keep = mayKeepFolder();
      throw failure(ending, e, scratch, keep);
    } finally {
      if (!keep) {
        Scratch.delete(folder);
      }
    }
  }

  /** An idle process that still lives, or else a new one. */
  private Resident resident(Inputs in) throws IOException, InterruptedException, Failure.Reported {
    Optional<Resident> idle = residents.take();
    outOfStep = outOfStep || idle.filter(Resident::hasSurplus).isPresent();
    if (idle.isPresent() && idle.get().isAlive() && !outOfStep) {
      return idle.get();
    }
    idle.ifPresent(resident -> discard(resident, false));
    if (outOfStep) {
      throw new Halt(
          Halt.Reason.MODEL_FAILED,
          "The program \""
              + program
              + "\" printed more than one line of JSON for a call, so all its answers are in"
              + " doubt. Print the others on standard error.");
    }
    var scratch = new Scratch(program);
    boolean keep = false;
    try {
      scratch.prepare(in);
      Resident started = residents.start(program, scratch);
      keep = true;
      return started;
    } catch (IOException e) {
      throw failure(NOT_STARTED, e, scratch, false);
    } finally {
      if (!keep) {
        Scratch.delete(scratch.folder());
      }
    }
  }

  private void ask(Resident resident, Inputs in, Outputs out)
      throws InterruptedException, Failure.Reported {
    boolean python = program.function().isPresent();
    boolean reusable = false;
    boolean keep = false;
    String ending = "gave no answer";
    try {
      Optional<String> reply = resident.ask(Json.request(in.asMap()), program.timeLimit());
      if (reply.isEmpty()) {
        boolean hung = resident.isAlive();
        ending = hung ? "was killed" : "ended with exit code " + resident.exitCode();
        String advice = python ? "" : " It must read one line, print one, and flush its output.";
        throw new IOException(hung ? overdue() + advice : "");
      }
      Map<?, ?> answer = Printout.answer(reply.get(), answers.names());
      // After a line that may be a log, the true reply would be taken for the next call's.
      reusable =
          python
              || answer.containsKey(Answers.ERROR)
              || answer.keySet().containsAll(answers.names());
      answers.fromJson(answer, in.asMap().keySet(), out);
    } catch (IOException e) {
      keep = !reusable && mayKeepFolder();
      throw failure(ending, e, resident.scratch(), keep);
    } finally {
      if (reusable) {
        residents.release(resident);
      } else {
        discard(resident, keep);
      }
    }
  }

  private void discard(Resident resident, boolean keepFolder) {
    residents.kill(resident);
    if (!keepFolder) {
      Scratch.delete(resident.scratch().folder());
    }
  }

  private String overdue() {
    return "It ran past its time limit of " + program.timeLimit().toMillis() / 1e3 + " s.";
  }

  private boolean mayKeepFolder() {
    return !Thread.currentThread().isInterrupted() && failures.incrementAndGet() <= KEPT_FOLDERS;
  }

  private Failure.Reported failure(String ending, IOException e, Scratch scratch, boolean kept) {
    String cause = e.getClass() == IOException.class ? e.getMessage() : Failure.explain(e);
    return new Failure.Reported(
        ("\"" + program + "\" " + ending + ". " + cause).strip()
            + (kept ? " Its folder is kept: " + scratch.folder() : "")
            + scratch.tails());
  }

  @Override
  public void endProcesses() {
    residents.close();
  }
}
