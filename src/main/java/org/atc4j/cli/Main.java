package org.atc4j.cli;

import java.io.UncheckedIOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line of the runnable jar. */
@Command(
    name = "atc4j",
    description = "Analytical Target Cascading.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      SolveCommand.class,
      CheckCommand.class,
      WorkerCommand.class,
      InstallKernelCommand.class,
      BenchCommand.class
    })
public final class Main {
  private static final int BAD_INPUT = 2;

  private Main() {}

  /** Runs one command, and exits with its code. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (mistake, arguments) -> {
              CommandLine line = mistake.getCommandLine();
              line.getErr()
                  .println(
                      mistake.getMessage()
                          + "\nSee \""
                          + line.getCommandSpec().qualifiedName()
                          + " --help\".");
              return BAD_INPUT;
            })
        .setExecutionExceptionHandler(
            (thrown, line, parsed) -> {
              if (!(thrown instanceof IllegalArgumentException
                  || thrown instanceof IllegalStateException
                  || thrown instanceof UncheckedIOException)) {
                throw thrown;
              }
              line.getErr().println(Console.safe(String.valueOf(thrown.getMessage())));
              return BAD_INPUT;
            });
  }

  /** The version, from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "atc4j "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
