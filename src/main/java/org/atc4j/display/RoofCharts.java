package org.atc4j.display;

import java.awt.Color;
import java.awt.Font;
import java.util.function.IntPredicate;
import org.atc4j.coordination.Result;
import org.atc4j.internal.formula.Figures;
import org.atc4j.model.Subsystem;
import org.atc4j.study.Roof;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.Table;

/** Pictures of a result of {@link Roof#problem}. */
public final class RoofCharts {
  private static final Color FAINT = new Color(0xBBBBBB);

  /** How far a mode's largest motion is drawn, in mm. */
  private static final double SWING = 600;

  private RoofCharts() {}

  /** The frame, with its four types of beam. */
  public static XYChart frame(Result result) {
    Table frame = Roof.frame(result);
    XYChart chart = drawing("The stand-in frame");
    for (int type = 1; type <= 4; type++) {
      int wanted = type;
      draw(
          chart,
          "beam" + type,
          Style.colour(type - 1),
          frame,
          0,
          end -> frame.intColumn("type").getInt(end) == wanted);
    }
    return chart;
  }

  /** The first or the second mode, over the frame at rest. */
  public static XYChart mode(Result result, int mode) {
    if (mode != 1 && mode != 2) {
      throw new IllegalArgumentException("The roof has the modes 1 and 2, not " + mode + ".");
    }
    Table frame = Roof.frame(result);
    XYChart chart =
        drawing(
            "Mode " + mode + ", " + Figures.of(result.value("roof.frequency" + mode), 3) + " Hz");
    draw(chart, "at rest", FAINT, frame, 0, end -> true);
    draw(chart, "moved", Style.colour(0), frame, mode, end -> true);
    return chart;
  }

  /** Each type's section at the start and in the result, to scale. */
  public static XYChart sections(Result result) {
    XYChart chart = bare("Sections: width × height × wall, in mm", 250, -60, 420, -70, 60);
    chart.getStyler().setAnnotationTextFont(Style.font(Font.PLAIN, 12));
    for (int type = 1; type <= 4; type++) {
      Subsystem beam = result.problem().subsystems().get(type);
      double[] now =
          beam.variables().stream()
              .mapToDouble(variable -> result.value(beam.name() + "." + variable.name()))
              .toArray();
      double centre = 120.0 * (type - 1);
      box(
          chart,
          type == 1 ? "before" : "",
          FAINT,
          centre,
          beam.variables().get(0).start(),
          beam.variables().get(1).start());
      box(chart, type == 1 ? "after" : "", Style.colour(0), centre, now[0], now[1]);
      chart.addAnnotation(new AnnotationText(beam.name(), centre, 48, false));
      chart.addAnnotation(
          new AnnotationText(
              Figures.of(now[0], 3) + " × " + Figures.of(now[1], 3) + " × " + Figures.of(now[2], 2),
              centre,
              -52,
              false));
    }
    return chart;
  }

  private static void box(
      XYChart chart, String name, Color colour, double centre, double width, double height) {
    double left = centre - width / 2;
    double right = centre + width / 2;
    double top = height / 2;
    Style.stroke(
        chart,
        name,
        colour,
        3,
        new double[] {left, right, right, left, left},
        new double[] {top, top, -top, -top, top});
  }

  private static XYChart drawing(String title) {
    return bare(title, 250, -1200, 11_700, -1500, 1500);
  }

  private static XYChart bare(
      String title, int height, double left, double right, double bottom, double top) {
    XYChart chart = Style.chart(title, "", "", height);
    chart.getStyler().setXAxisMin(left).setXAxisMax(right).setYAxisMin(bottom).setYAxisMax(top);
    chart
        .getStyler()
        .setAxisTicksVisible(false)
        .setPlotGridLinesVisible(false)
        .setPlotBorderVisible(false);
    return chart;
  }

  /** In an oblique projection. Each two rows are one element, and a gap lifts the pen. */
  private static void draw(
      XYChart chart, String name, Color colour, Table frame, int mode, IntPredicate shown) {
    double[] across = new double[frame.rowCount() / 2 * 3];
    double[] up = new double[across.length];
    for (int point = 0; point < across.length; point++) {
      int end = point / 3 * 2 + point % 3;
      boolean gap = point % 3 == 2 || !shown.test(end);
      double depth = gap ? Double.NaN : frame.doubleColumn("y").getDouble(end);
      double lift =
          gap || mode == 0 ? 0 : SWING * frame.doubleColumn("mode " + mode).getDouble(end);
      across[point] = gap ? Double.NaN : frame.doubleColumn("x").getDouble(end) + 0.7 * depth;
      up[point] = gap ? Double.NaN : frame.doubleColumn("z").getDouble(end) + 0.65 * depth + lift;
    }
    Style.stroke(chart, name, colour, 3, across, up);
  }
}
