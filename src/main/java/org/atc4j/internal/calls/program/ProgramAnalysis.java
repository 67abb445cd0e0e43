package org.atc4j.internal.calls.program;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import org.atc4j.internal.calls.Failure;
import org.atc4j.internal.calls.Outputs;
import org.atc4j.internal.formula.Template;
import org.atc4j.model.Analysis;
import org.atc4j.model.Program;
import org.atc4j.model.Subsystem;

/** Runs an external program once, in a scratch folder that is kept only if the call fails. */
public record ProgramAnalysis(Program program, List<String> outputs, boolean derivatives)
    implements Analysis {
  private static final int TAIL = 1500;

  /** A subsystem's program, or else its Java analysis, or else one that does nothing. */
  public static Analysis orJava(Subsystem subsystem) {
    boolean derivatives = subsystem.handling().suppliesDerivatives();
    return subsystem
        .program()
        .<Analysis>map(program -> new ProgramAnalysis(program, subsystem.outputs(), derivatives))
        .or(subsystem::analysis)
        .orElse((in, out) -> {});
  }

  @Override
  public void run(Inputs in, Outputs out)
      throws IOException, InterruptedException, Failure.Reported {
    Path folder = Files.createTempDirectory("atc4j-call-");
    boolean keep = false;
    String ending = "could not be started";
    try {
      prepare(folder, in);
      var builder =
          new ProcessBuilder(command())
              .directory(folder.toFile())
              .redirectInput(folder.resolve("stdin").toFile())
              .redirectOutput(folder.resolve("stdout").toFile())
              .redirectError(folder.resolve("stderr").toFile());
      OptionalInt exit = ProcessTree.run(builder, program.timeLimit());
      ending = exit.isPresent() ? "ended with exit code " + exit.getAsInt() : "was killed";
      if (exit.isEmpty()) {
        throw new IOException(
            "It ran past its time limit of " + program.timeLimit().toMillis() / 1e3 + " s.");
      } else if (exit.getAsInt() != 0) {
        throw new IOException("");
      } else if (program.readings().isEmpty()) {
        ProgramText.readJson(folder.resolve("stdout"), outputs, derivatives, out);
      } else {
        ProgramText.readFiles(folder, program.readings(), out);
      }
    } catch (IOException e) {
      keep = !Thread.currentThread().isInterrupted();
      String cause = e.getClass() == IOException.class ? e.getMessage() : Failure.explain(e);
      throw new Failure.Reported(
          ("\"" + program + "\" " + ending + ". " + cause).strip()
              + " Its folder is kept: "
              + folder
              + tail(folder, "stdout")
              + tail(folder, "stderr"));
    } finally {
      if (!keep) {
        delete(folder);
      }
    }
  }

  private void prepare(Path folder, Inputs in) throws IOException {
    ProgramText.writeJson(folder.resolve("stdin"), in.asMap());
    for (String file : program.copies()) {
      Path source = home().resolve(file);
      Files.copy(source, folder.resolve(source.getFileName()));
    }
    for (var template : program.templates().entrySet()) {
      Path file = folder.resolve(template.getKey());
      Files.createDirectories(file.getParent());
      Files.writeString(file, new Template(template.getValue()).fill(in::get));
    }
  }

  /** A cluster's worker that lacks the caller's folder looks in its own working directory. */
  private Path home() {
    return Files.isDirectory(program.directory())
        ? program.directory()
        : Path.of("").toAbsolutePath();
  }

  /** The program runs elsewhere, so its own files are given by their full paths. */
  private List<String> command() {
    var words = new ArrayList<String>();
    for (String word : program.command()) {
      boolean inScratch =
          program.templates().containsKey(word)
              || program.copies().contains(word)
              || program.readings().values().stream()
                  .anyMatch(reading -> reading.file().equals(word));
      try {
        Path own = home().resolve(word);
        boolean usable =
            Files.isRegularFile(own)
                && (!words.isEmpty() || Files.isExecutable(own) || word.contains("/"));
        words.add(usable && !inScratch ? own.toString() : word);
      } catch (InvalidPathException noFile) {
        words.add(word);
      }
    }
    return words;
  }

  private static String tail(Path folder, String stream) {
    try {
      String text = ProgramText.end(folder.resolve(stream), TAIL).strip();
      return text.isEmpty()
          ? ""
          : "\nThe end of its " + stream + ":\n" + text.replaceAll("[\\p{Cntrl}&&[^\n\t]]", "");
    } catch (IOException neverStarted) {
      return "";
    }
  }

  /** Removes a scratch folder, as far as it can. */
  public static void delete(Path folder) {
    try (var files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException expected) {
      // A leftover in the temporary folder is no reason to lose an answer.
    }
  }
}
