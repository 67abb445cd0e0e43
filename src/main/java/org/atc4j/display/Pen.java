package org.atc4j.display;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.atc4j.internal.formula.MethodNames;

/**
 * How one series is drawn.
 *
 * @param hue which colour it has, and which marker
 * @param variant its place among the series of that colour, which sets its dashes
 */
record Pen(int hue, int variant) {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart, and then darker ones. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x999933,
    0x332288, 0x8C510A, 0x888888, 0x117733, 0x6A3D9A, 0x444444
  };

  /** The methods that have those colours, in every chart. */
  private static final List<String> METHODS =
      List.of(
          "parallel AL-AD",
          "AL-AD",
          "TDQA",
          "auto",
          "all in one",
          "naive parallel AL-AD",
          "quadratic penalty",
          "augmented Lagrangian",
          "ordinary Lagrangian",
          "DQA",
          "centralized",
          "exponential penalty");

  private static final float[][] DASHES = {{10, 8}, {1, 6}, {14, 7, 1, 7}, {5, 12}};

  /** For the series of a chart that are not methods. */
  static Pen of(int series) {
    return new Pen(series % COLOURS.length, series / COLOURS.length);
  }

  /**
   * For each of some methods. Variants of one share its colour, and a method of another name takes
   * a colour that the chart does not use, from those that are no method's first.
   */
  static List<Pen> ofMethods(List<String> names) {
    List<String> bases = names.stream().map(MethodNames::base).toList();
    var hues = new LinkedHashMap<String, Integer>();
    bases.stream().filter(METHODS::contains).forEach(base -> hues.put(base, METHODS.indexOf(base)));
    var pens = new ArrayList<Pen>();
    for (String base : bases) {
      int spare =
          IntStream.iterate(COLOURS.length - 1, hue -> hue >= 0, hue -> hue - 1)
              .filter(hue -> !hues.containsValue(hue))
              .findFirst()
              .orElse(pens.size() % COLOURS.length);
      int hue = hues.computeIfAbsent(base, unknown -> spare);
      pens.add(new Pen(hue, (int) pens.stream().filter(pen -> pen.hue == hue).count()));
    }
    return pens;
  }

  Color colour() {
    return new Color(COLOURS[hue]);
  }

  BasicStroke stroke() {
    return new BasicStroke(
        2.4f,
        BasicStroke.CAP_ROUND,
        BasicStroke.JOIN_ROUND,
        1,
        variant == 0 ? null : DASHES[(variant - 1) % DASHES.length],
        0);
  }
}
