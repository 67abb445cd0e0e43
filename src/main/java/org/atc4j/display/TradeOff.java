package org.atc4j.display;

import static org.atc4j.display.ChartData.column;
import static org.atc4j.display.ChartData.split;

import java.awt.Color;
import java.awt.Graphics2D;
import java.util.List;
import java.util.Map;
import org.atc4j.internal.formula.MethodNames;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import tech.tablesaw.api.Table;

/** Solution error against a cost. Published seconds get a panel of their own, on the left. */
final class TradeOff extends XYChart {
  private static final int HEIGHT = 400;

  /** The share of the width that the published panel takes. The other also holds the legend. */
  private static final double PANEL = 0.34;

  private @Nullable XYChart panel;

  private TradeOff(int width) {
    super(Math.round(width * Style.ZOOM), Math.round(HEIGHT * Style.ZOOM));
  }

  static XYChart of(Table sweep, Table[] published, String cost, String axis) {
    boolean apart = cost.equals("latency") && published.length > 0;
    String title = sweep.isEmpty() ? "" : sweep.getString(0, "problem");
    TradeOff chart =
        Style.dress(
            new TradeOff(apart ? 6 * Style.WIDTH / 5 : Style.WIDTH),
            apart ? "Ours: " + title : title,
            axis,
            "Solution error");
    XYChart panel =
        Style.chart("Published", "Latency (s), on the authors' machine", "Solution error", HEIGHT);
    Map<String, Table> methods = split(sweep, "method");
    List<String> names = List.copyOf(methods.keySet());
    List<Pen> pens = Pen.ofMethods(names);
    methods.forEach(
        (name, rows) ->
            Style.line(
                chart,
                name,
                pens.get(names.indexOf(name)),
                Style.positive(column(rows, cost)),
                Style.positive(column(rows, "error"))));
    List<String> warm = names.stream().map(MethodNames::warm).toList();
    for (Table figures : published) {
      split(figures, "method")
          .forEach(
              (name, rows) -> {
                if (warm.contains(name)) {
                  Pen pen = pens.get(warm.indexOf(name));
                  double[] x = column(rows, cost);
                  double[] y = column(rows, "error");
                  XYSeries dots =
                      Style.dots(
                          chart,
                          name + ", published",
                          pen.colour(),
                          Style.marker(pen.hue(), true),
                          x,
                          y);
                  // Unseen, it still counts towards the error axis that the panels share.
                  dots.setEnabled(!apart).setShowInLegend(!apart);
                  Style.line(panel, name, pen, x, y).setMarker(dots.getMarker());
                }
              });
    }
    Style.logarithmic(chart, true);
    Style.logarithmic(chart, false);
    if (apart && !panel.getSeriesMap().isEmpty()) {
      Style.logarithmic(panel, true);
      panel
          .getStyler()
          .setYAxisLogarithmic(true)
          .setYAxisMin(chart.getStyler().getYAxisMin())
          .setYAxisMax(chart.getStyler().getYAxisMax())
          .setLegendVisible(false);
      chart.panel = panel;
    }
    return chart;
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    if (panel == null) {
      super.paint(graphics, width, height);
      return;
    }
    int left = (int) (PANEL * width);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    panel.paint((Graphics2D) graphics.create(0, 0, left, height), left, height);
    super.paint((Graphics2D) graphics.create(left, 0, width - left, height), width - left, height);
    setWidth(width);
  }
}
