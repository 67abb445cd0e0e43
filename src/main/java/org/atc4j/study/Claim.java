package org.atc4j.study;

import java.util.List;
import org.atc4j.internal.formula.Columns;
import org.atc4j.internal.formula.Figures;
import tech.tablesaw.api.Table;

/** A published claim, with the figure that was published for it and the one that was measured. */
public record Claim(String statement, String published, String ours, boolean holds) {
  /** The same with a measured number, which is shown to three digits. */
  public Claim(String statement, String published, double ours, boolean holds) {
    this(statement, published, Figures.of(ours, 3), holds);
  }

  /** A row for each claim. */
  public static Table table(Claim... claims) {
    return Columns.of("Claims", List.of(claims))
        .text("claim", Claim::statement)
        .text("published", Claim::published)
        .text("ours", Claim::ours)
        .text("verdict", claim -> claim.holds ? "holds" : "does not hold")
        .table();
  }
}
