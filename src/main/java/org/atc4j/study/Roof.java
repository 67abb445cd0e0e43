package org.atc4j.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.atc4j.coordination.Result;
import org.atc4j.internal.formula.Columns;
import org.atc4j.model.Analysis;
import org.atc4j.model.Problem;
import org.atc4j.model.Subsystem;
import tech.tablesaw.api.Table;

/**
 * The roof assembly of the paper's Section 4.4, on a stand-in for its finite-element model. Lengths
 * are in mm, masses in kg and frequencies in Hz. The paper's MOI1 is "strong", its MOI2 "weak".
 */
public final class Roof {
  private static final List<String> OUTPUTS =
      List.of("mass", "frequency1", "frequency2", "bending", "torsion");
  private static final List<String> TARGETS = List.of("area", "strong", "weak");

  /** Table 6's initial and optimal values, for the roof and then for each type of beam. */
  private static final double[][] PUBLISHED_ROOF = {
    {491, 5.0129, 8.3749, 66.048, 431.5792}, {437, 5.2858, 8.8224, 67.565, 435.021}
  };

  private static final double[] INITIAL_BEAM = {256, 235_125, 114_485, 80, 50, 1};
  private static final double[][] PUBLISHED_BEAMS = {
    {176.83, 132_697, 47_355, 74.17, 37.95, 0.8},
    {176.89, 132_832, 47_377, 74.20, 37.95, 0.8},
    {191.52, 169_430, 59_299, 80.60, 40.70, 0.8},
    {176.93, 132_948, 47_388, 74.23, 37.95, 0.8}
  };

  private Roof() {}

  /** The roof, which sets twelve targets, and the four types of beam that answer them. */
  public static Problem problem() {
    Problem.Builder problem = Problem.named("roof assembly").add(roof());
    for (int type = 1; type <= 4; type++) {
      problem.add(beam("beam" + type));
      for (String target : TARGETS) {
        problem.link("roof." + target + type, "beam" + type + "." + target);
      }
    }
    return problem.build();
  }

  /** The roof. Its parameters weight1 and weight2 weigh the two frequencies against the mass. */
  private static Subsystem roof() {
    Subsystem.Builder roof = Subsystem.named("roof");
    for (int type = 1; type <= 4; type++) {
      roof.variable("area" + type, 50, 1500, INITIAL_BEAM[0])
          .variable("strong" + type, 3e3, 3e6, INITIAL_BEAM[1])
          .variable("weak" + type, 3e3, 3e6, INITIAL_BEAM[2]);
    }
    return roof.parameter("weight1", 1)
        .parameter("weight2", 1)
        .analysis(OUTPUTS, Roof::analyse)
        .minimize("mass/491 + weight1*(frequency1/5.825 - 1)^2 + weight2*(frequency2/8.65 - 1)^2")
        .subjectTo("bending <= 70", "torsion <= 450")
        .build();
  }

  private static void analyse(Analysis.Inputs in, Analysis.Outputs out) {
    var model = new RoofModel(in::get);
    List<Frame.Mode> modes = model.modes();
    out.set("mass", model.mass());
    out.set("frequency1", modes.get(0).frequency());
    out.set("frequency2", modes.get(1).frequency());
    out.set("bending", model.bending());
    out.set("torsion", model.torsion());
  }

  /** A hollow rectangular tube within 20 mm of 80 by 50, with its area and second moments. */
  public static Subsystem beam(String name) {
    return Subsystem.named(name)
        .variable("w", 60, 100, INITIAL_BEAM[3])
        .variable("h", 30, 70, INITIAL_BEAM[4])
        .variable("t", 0.8, 3, INITIAL_BEAM[5])
        .response("area", "w*h - (w - 2*t)*(h - 2*t)")
        .response("strong", "(h*w^3 - (h - 2*t)*(w - 2*t)^3)/12")
        .response("weak", "(w*h^3 - (w - 2*t)*(h - 2*t)^3)/12")
        .build();
  }

  /** The published Table 6, beside the stand-in's initial values and each of these results. */
  public static Table besideTable6(Result... results) {
    record Row(String name, double initial, double optimal, double ours) {}

    Map<String, Double> initial = new LinkedHashMap<>();
    roof().variables().forEach(variable -> initial.put(variable.name(), variable.start()));
    var model = new RoofModel(name -> initial.getOrDefault(name, Double.NaN));
    double[] ours = {
      model.mass(),
      model.modes().get(0).frequency(),
      model.modes().get(1).frequency(),
      model.bending(),
      model.torsion()
    };
    var rows = new ArrayList<Row>();
    for (int o = 0; o < ours.length; o++) {
      rows.add(
          new Row("roof." + OUTPUTS.get(o), PUBLISHED_ROOF[0][o], PUBLISHED_ROOF[1][o], ours[o]));
    }
    List<String> names = List.of("area", "strong", "weak", "w", "h", "t");
    for (int type = 1; type <= 4; type++) {
      for (int q = 0; q < names.size(); q++) {
        rows.add(
            new Row(
                "beam" + type + "." + names.get(q),
                INITIAL_BEAM[q],
                PUBLISHED_BEAMS[type - 1][q],
                INITIAL_BEAM[q]));
      }
    }
    Columns<Row> columns =
        Columns.of("Table 6 beside the stand-in", rows)
            .text("quantity", Row::name)
            .number("published initial", Row::initial)
            .number("initial", Row::ours)
            .number("published optimum", Row::optimal);
    for (Result result : results) {
      columns.number(result.method(), row -> result.value(row.name()));
    }
    return columns.table();
  }

  /**
   * The frame at a result's design: a row for each end of each element, with its beam's type, its
   * place, and its vertical motion in the first two modes, of which the largest is 1.
   */
  public static Table frame(Result result) {
    var model = new RoofModel(name -> result.value("roof." + name));
    List<Integer> ends =
        model.beams.stream().flatMap(beam -> List.of(beam.from(), beam.to()).stream()).toList();
    List<Vector3D> places = ends.stream().map(model.nodes::get).toList();
    Columns<Integer> columns =
        Columns.of("Frame", IntStream.range(0, ends.size()).boxed().toList())
            .index("type", end -> model.types.get(end / 2))
            .number("x", end -> places.get(end).getX())
            .number("y", end -> places.get(end).getY())
            .number("z", end -> places.get(end).getZ());
    for (int mode = 1; mode <= 2; mode++) {
      double[] shape = model.modes().get(mode - 1).shape();
      double peak =
          ends.stream()
              .mapToDouble(node -> shape[6 * node + 2])
              .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
      columns.number("mode " + mode, end -> shape[6 * ends.get(end) + 2] / peak);
    }
    return columns.table();
  }
}
