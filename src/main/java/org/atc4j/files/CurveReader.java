package org.atc4j.files;

import java.nio.file.Path;
import org.atc4j.model.Curve;

/** Reads one table of data in a problem file. */
final class CurveReader {
  private CurveReader() {}

  static Curve read(Node table, Path folder) {
    table.allowing("x", "y", "file", "smooth", "description");
    boolean smooth = table.find("smooth").map(Node::flag).orElse(true);
    return table.blame(
        () -> {
          CsvFile file =
              table
                  .find("file")
                  .map(name -> CsvFile.read(folder.resolve(name.text())))
                  .orElse(null);
          double[] x = file == null ? table.get("x").numbers() : file.column(table.get("x").text());
          double[] y = file == null ? table.get("y").numbers() : file.column(table.get("y").text());
          return smooth ? Curve.smooth(x, y) : Curve.straight(x, y);
        });
  }
}
