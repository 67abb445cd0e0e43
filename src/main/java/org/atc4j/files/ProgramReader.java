package org.atc4j.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.atc4j.model.Program;

/** Reads the program of an {@code analysis} in a problem file that lies in {@code folder}. */
record ProgramReader(Path folder) {
  Program read(Node analysis) {
    analysis.allowing(
        "command", "python", "persistent", "outputs", "templates", "copy", "read", "timeLimit");
    Program program = started(analysis).directory(folder);
    List<Node> copies = analysis.listOf("copy");
    for (Node copy : copies) {
      if (!Files.isRegularFile(folder.resolve(copy.text()))
          && !Files.isDirectory(folder.resolve(copy.text()))) {
        throw copy.fault("names " + copy.text() + ", but there is no such file or folder.");
      }
    }
    program = program.copy(copies.stream().map(Node::text).toArray(String[]::new));
    for (Node template : analysis.entriesOf("templates")) {
      Program before = program;
      program = template.blame(() -> before.template(template.key(), textOf(template)));
    }
    for (Node reading : analysis.entriesOf("read")) {
      Program before = program;
      reading.allowing("file", "pattern");
      program =
          reading.blame(
              () ->
                  before.read(
                      reading.key(), reading.get("file").text(), reading.get("pattern").text()));
    }
    Program untimed = program;
    return analysis
        .find("timeLimit")
        .map(
            limit ->
                limit.blame(
                    () ->
                        untimed.timeLimit(
                            Duration.ofMillis((long) Math.ceil(limit.number() * 1e3)))))
        .orElse(untimed);
  }

  /** What is run, and whether it stays alive. */
  private Program started(Node analysis) {
    Optional<Node> command = analysis.find("command");
    Optional<Node> persistent = analysis.find("persistent");
    String[] words = command.map(this::words).orElse(List.of()).toArray(String[]::new);
    if (analysis.find("python").isEmpty()) {
      if (command.isEmpty()) {
        throw analysis.fault("needs \"command\" or \"python\".");
      }
      Program program = Program.of(words);
      return persistent.filter(Node::flag).isPresent() ? program.persistent() : program;
    }
    if (persistent.isPresent() && !persistent.get().flag()) {
      throw persistent.get().fault("cannot be false for a Python function.");
    }
    Node python = analysis.get("python");
    Program program = python.blame(() -> Program.python(python.text(), words));
    String file = program.function().orElseThrow().file();
    if (!Files.isRegularFile(folder.resolve(file))) {
      throw python.fault("names " + file + ", but there is no such file.");
    }
    return program;
  }

  private List<String> words(Node command) {
    List<String> words = command.texts();
    if (words.size() == 1
        && words.get(0).strip().contains(" ")
        && !new File(words.get(0)).exists()
        && !new File(folder.toFile(), words.get(0)).exists()) {
      throw command.fault(
          "must be a list of words, such as [python3, beam.py], since no shell splits it.");
    }
    return words;
  }

  private String textOf(Node template) {
    Path file = folder.resolve(template.text());
    try {

      return Documents.text(file);
    } catch (IOException e) {
      throw template.fault(
          "is made from "
              + template.text()
              + ", which cannot be read: "
              + ProblemFile.reason(e)
              + ".");
    }
  }
}
