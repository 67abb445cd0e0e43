package org.atc4j.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.atc4j.internal.linear.Vectors;

/**
 * A stand-in for the paper's finite-element model of a bus roof, which is not public. Four rails
 * and eight cambered bows rest on the four corners. The side walls stiffen the outer rails, and the
 * skin and fittings add mass and keep the frame from shearing in plan. The five calibrated
 * constants are the solution of five equations: Table 6's initial mass, frequencies and
 * displacements.
 */
final class RoofModel {
  static final int RAILS = 4;
  static final int BOWS = 8;

  private static final double LENGTH = 10_500;
  private static final double WIDTH = 2_400;
  private static final double CAMBER = 150;

  /** Between two joints, in plan. */
  static final double RAIL_SPAN = LENGTH / (BOWS - 1);

  static final double BOW_SPAN = WIDTH / (RAILS - 1);

  /** How firmly a window pillar keeps the end of a bow from turning, in N mm a radian. */
  private static final double PILLAR = 2e7;

  /** Calibrated: tonnes, the share of that on the outer rails, mm⁴, N and N. */
  private static final double SKIN_MASS = 0.367658;

  private static final double EDGE_SHARE = 0.469464;
  private static final double WALL_INERTIA = 1.456846e7;
  private static final double BENDING_LOAD = 12_260.6;
  private static final double TORSION_LOAD = 82_143.3;

  final List<Vector3D> nodes = new ArrayList<>();

  /** The elements of the twelve beams, and the type of each, from 1 to 4. */
  final List<Beam> beams = new ArrayList<>();

  final List<Integer> types = new ArrayList<>();
  private final Frame frame;
  private final Frame.Solved solved;

  /** The sections are read as area1, strong1, weak1 and so on to weak4. */
  RoofModel(ToDoubleFunction<String> sections) {
    for (int n = 0; n < BOWS * RAILS; n++) {
      int bow = n / RAILS;
      double side = 2.0 * (n % RAILS) / (RAILS - 1) - 1;
      nodes.add(
          new Vector3D(LENGTH * bow / (BOWS - 1), WIDTH / 2 * side, CAMBER * (1 - side * side)));
    }
    frame = new Frame(nodes);
    for (int bow = 0; bow < BOWS; bow++) {
      for (int rail = 0; rail < RAILS; rail++) {
        addNode(bow, rail, sections);
      }
    }
    solved = frame.solve();
  }

  private void addNode(int bow, int rail, ToDoubleFunction<String> sections) {
    int node = node(bow, rail);
    boolean outer = rail == 0 || rail == RAILS - 1;
    boolean end = bow == 0 || bow == BOWS - 1;
    if (bow > 0) {
      addBeam(node(bow - 1, rail), node, outer ? 1 : 2, sections);
    }
    if (rail > 0) {
      addBeam(node - 1, node, bow >= 2 && bow < BOWS - 2 ? 3 : 4, sections);
    }
    if (outer && bow > 0) {
      frame.add(new Beam(node(bow - 1, rail), node, 0, 0, WALL_INERTIA, 0));
    }
    frame.addMass(
        node, SKIN_MASS * (outer ? EDGE_SHARE : 1 - EDGE_SHARE) / 2 * (end ? 0.5 : 1) / (BOWS - 1));
    if (outer) {
      frame.addSpring(node, 3, PILLAR);
    }
    if (outer && end) {
      frame.hold(node, 2);
    }
    if (!outer) {
      frame.hold(node, 1);
    }
    if (bow == 0) {
      frame.hold(node, 0);
    }
  }

  private void addBeam(int from, int to, int type, ToDoubleFunction<String> sections) {
    double strong = sections.applyAsDouble("strong" + type);
    double weak = sections.applyAsDouble("weak" + type);
    // The roof sees only its targets. For the initial tube this is within 2 % of Bredt's constant.
    var beam =
        new Beam(
            from,
            to,
            sections.applyAsDouble("area" + type),
            strong,
            weak,
            3 * strong * weak / (strong + weak));
    frame.add(beam);
    beams.add(beam);
    types.add(type);
  }

  private static int node(int bow, int rail) {
    return bow * RAILS + rail;
  }

  /** In kg. */
  double mass() {
    return 1e3 * frame.mass();
  }

  /** How far the middle of the roof sinks under a load there, in mm. */
  double bending() {
    return give(BENDING_LOAD, 1, 1, 2);
  }

  /** How far the middles of the two sides move under opposite loads there, in mm. */
  double torsion() {
    return give(2 * TORSION_LOAD, -1, 0, RAILS - 1);
  }

  /** The mean displacement along a load that two rails and the two middle bows share. */
  private double give(double load, int secondSign, int firstRail, int secondRail) {
    double[] shares = new double[6 * nodes.size()];
    for (int bow : new int[] {BOWS / 2 - 1, BOWS / 2}) {
      shares[6 * node(bow, firstRail) + 2] = 0.25;
      shares[6 * node(bow, secondRail) + 2] = 0.25 * secondSign;
    }
    return load * Vectors.dot(shares, solved.deflection(shares));
  }

  List<Frame.Mode> modes() {
    return solved.modes();
  }
}
