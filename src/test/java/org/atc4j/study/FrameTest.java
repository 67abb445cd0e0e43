package org.atc4j.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.atc4j.Fixtures;
import org.atc4j.coordination.Coordinators;
import org.atc4j.coordination.Result;
import org.atc4j.model.Problem;
import org.atc4j.model.Program;
import org.atc4j.model.Subsystem;
import org.junit.jupiter.api.Test;

class FrameTest {
  /** A tube of one section along some nodes, clamped at the first. */
  private static Frame tube(List<Vector3D> nodes, double w, double h, double t) {
    return tube(nodes, w, h, t, 2 * t * Math.pow((w - t) * (h - t), 2) / (w + h - 2 * t));
  }

  private static Frame tube(List<Vector3D> nodes, double w, double h, double t, double torsion) {
    double innerW = w - 2 * t;
    double innerH = h - 2 * t;
    var frame = new Frame(nodes);
    for (int n = 1; n < nodes.size(); n++) {
      frame.add(
          new Beam(
              n - 1,
              n,
              w * h - innerW * innerH,
              (h * w * w * w - innerH * Math.pow(innerW, 3)) / 12,
              (w * h * h * h - innerW * Math.pow(innerH, 3)) / 12,
              torsion));
    }
    frame.hold(0, 0, 1, 2, 3, 4, 5);
    return frame;
  }

  private static List<Vector3D> path(Vector3D... legs) {
    var nodes = new ArrayList<>(List.of(Vector3D.ZERO));
    for (Vector3D leg : legs) {
      for (int step = 0; step < 16; step++) {
        nodes.add(nodes.get(nodes.size() - 1).add(1 / 16.0, leg));
      }
    }
    return nodes;
  }

  /** How far the last node gives along a unit load, or a unit moment, there. */
  private static double give(Frame frame, int nodes, int first, Vector3D direction) {
    double[] loads = new double[6 * nodes];
    System.arraycopy(direction.toArray(), 0, loads, 6 * (nodes - 1) + first, 3);
    double[] moved = frame.solve().deflection(loads);
    int at = 6 * (nodes - 1) + first;
    return new Vector3D(moved[at], moved[at + 1], moved[at + 2]).dotProduct(direction);
  }

  @Test
  void aSkewCantileverFollowsBeamTheory() {
    double length = 2000;
    Vector3D along = new Vector3D(2, 1, 0.5).normalize();
    Vector3D across = Vector3D.PLUS_K.crossProduct(along).normalize();
    Frame frame = tube(path(along.scalarMultiply(length)), 80, 50, 1);
    double cube = length * length * length;

    assertThat(give(frame, 17, 0, along))
        .isCloseTo(length / (Beam.YOUNG * 256), withinPercentage(0.01));
    assertThat(give(frame, 17, 0, across))
        .isCloseTo(cube / (3 * Beam.YOUNG * 235_125), withinPercentage(0.01));
    assertThat(give(frame, 17, 0, along.crossProduct(across)))
        .isCloseTo(cube / (3 * Beam.YOUNG * 114_485), withinPercentage(0.01));
    assertThat(give(frame, 17, 3, along))
        .isCloseTo(length / (Beam.SHEAR * 234_135), withinPercentage(0.01));
    List<Frame.Mode> modes = frame.solve().modes();
    double factor =
        1.8751
            * 1.8751
            / (2 * Math.PI * length * length)
            * Math.sqrt(Beam.YOUNG / (Beam.DENSITY * 256));
    assertThat(modes.get(0).frequency())
        .isCloseTo(factor * Math.sqrt(114_485), withinPercentage(0.05));
    assertThat(modes.get(1).frequency())
        .isCloseTo(factor * Math.sqrt(235_125), withinPercentage(0.05));
  }

  @Test
  void aBentFrameAgreesWithCalculix() {
    Fixtures.needCalculix();
    List<Vector3D> nodes = path(new Vector3D(3000, 0, 0), new Vector3D(0, 1000, 0));
    var deck = new StringBuilder("*NODE, NSET=ALL\n");
    for (int n = 0; n < nodes.size(); n++) {
      deck.append((n + 1) + ", " + nodes.get(n).getX() + ", " + nodes.get(n).getY() + ", 0\n");
    }
    deck.append("*ELEMENT, TYPE=B32R, ELSET=BEAM\n");
    for (int n = 1; n < nodes.size(); n += 2) {
      deck.append(n + ", " + n + ", " + (n + 1) + ", " + (n + 2) + "\n");
    }
    deck.append(
        """
        *NSET, NSET=TIP
        33
        *MATERIAL, NAME=STEEL
        *ELASTIC
        210000, 0.3
        *DENSITY
        7.85e-9
        *BEAM SECTION, ELSET=BEAM, MATERIAL=STEEL, SECTION=BOX
        {{side}}, {{side}}, 2, 2, 2, 2
        0, 0, 1
        *BOUNDARY
        1, 1, 6
        *STEP
        *STATIC
        *CLOAD
        33, 3, 1
        *NODE PRINT, NSET=TIP
        U
        *END STEP
        *STEP
        *FREQUENCY
        2
        *NODE PRINT, NSET=TIP, FREQUENCY=0
        U
        *END STEP
        """);
    String mode = "(?s)E I G E N V A L U E   O U T P U T.*?\\n +%s +\\S+ +\\S+ +(\\S+)";
    Program ccx =
        Program.of("ccx", "-i", "job")
            .template("job.inp", deck.toString())
            .read("sag", "job.dat", "(?s)\\A.*?\\n +33 +\\S+ +\\S+ +(\\S+)")
            .read("first", "job.dat", mode.formatted("1"))
            .read("second", "job.dat", mode.formatted("2"));
    Result theirs =
        Coordinators.auto()
            .solve(
                Fixtures.joined(
                    Fixtures.part("s", "side 50 50 50")
                        .analysis(List.of("sag", "first", "second"), ccx)));
    assertThat(theirs.converged()).as(theirs.message()).isTrue();

    // The sections of CalculiX's beams do not warp, so they twist by their polar moment.
    Frame ours = tube(nodes, 50, 50, 2, (Math.pow(50, 4) - Math.pow(46, 4)) / 6);
    List<Frame.Mode> modes = ours.solve().modes();
    Map.of(
            "sag",
            give(ours, 33, 0, Vector3D.PLUS_K),
            "first",
            modes.get(0).frequency(),
            "second",
            modes.get(1).frequency())
        .forEach(
            (name, value) -> {
              assertThat(value).as(name).isCloseTo(theirs.value(name), withinPercentage(5));
            });
  }

  @Test
  void calculixAsASubsystemLeadsToTheBuiltInModelsDesign() {
    Fixtures.needCalculix();
    Problem external = Fixtures.example("cantilever-calculix.yaml");
    List<Vector3D> nodes = path(new Vector3D(2000, 0, 0));
    Subsystem builtIn =
        Fixtures.part("stiffness", "w 20 100 50", "h 20 100 50", "t 0.5 5 2")
            .analysis(
                List.of("deflection"),
                (in, out) ->
                    out.set(
                        "deflection",
                        100
                            * give(
                                tube(nodes, in.get("w"), in.get("h"), in.get("t")),
                                17,
                                0,
                                Vector3D.PLUS_K)))
            .subjectTo("deflection <= 10")
            .build();

    Result theirs = Coordinators.auto().solve(external);
    Result ours =
        Coordinators.auto()
            .solve(
                Problem.named("built in")
                    .add(builtIn)
                    .add(external.subsystems().get(1))
                    .share("w", "h", "t")
                    .build());

    assertThat(theirs.converged() && ours.converged())
        .as(theirs.message() + ours.message())
        .isTrue();
    double sag =
        100
            * give(
                tube(nodes, theirs.value("w"), theirs.value("h"), theirs.value("t")),
                17,
                0,
                Vector3D.PLUS_K);
    double percent = 100 * Math.abs(sag / theirs.value("deflection") - 1);
    assertThat(percent).isLessThan(5);
    assertThat(theirs.objective()).isCloseTo(ours.objective(), withinPercentage(percent));
  }
}
