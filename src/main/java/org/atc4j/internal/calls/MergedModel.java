package org.atc4j.internal.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.atc4j.model.Variable;

/**
 * Several models side by side as one, with an equality for each link. A part is called only when
 * its own variables change, because each part remembers its latest answers.
 */
public final class MergedModel implements Model {
  private final List<Evaluator> parts;
  private final List<Tie> ties;
  private final List<Variable> variables = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();
  private final BitSet idle = new BitSet();
  private final int[] firstVariable;
  private final int[] firstOutput;

  /** One output of one part that must equal one output of another. */
  public record Tie(int firstPart, int firstOutput, int secondPart, int secondOutput) {}

  /** The outputs are those of each part in turn, and then one for each tie. */
  public MergedModel(List<Evaluator> parts, List<Tie> ties) {
    this.parts = parts;
    this.ties = ties;
    firstVariable = new int[parts.size() + 1];
    firstOutput = new int[parts.size() + 1];
    for (int p = 0; p < parts.size(); p++) {
      variables.addAll(parts.get(p).variables());
      owners.addAll(Collections.nCopies(parts.get(p).variables().size(), p));
      for (int k = 0; k < parts.get(p).roles().size(); k++) {
        idle.set(roles.size() + k, !parts.get(p).isHeeded(k));
      }
      roles.addAll(parts.get(p).roles());
      firstVariable[p + 1] = variables.size();
      firstOutput[p + 1] = roles.size();
    }
    ties.forEach(tie -> roles.add(Role.LINK));
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public double declaredStart(int variable) {
    return owner(variable).declaredStart(variable - firstVariable[part(variable)]);
  }

  @Override
  public int part(int variable) {
    return owners.get(variable);
  }

  private Evaluator owner(int variable) {
    return parts.get(part(variable));
  }

  @Override
  public List<Role> roles() {
    return roles;
  }

  @Override
  public boolean isHeeded(int output) {
    return !idle.get(output);
  }

  @Override
  public double precision(int variable) {
    return owner(variable).precision();
  }

  @Override
  public boolean suppliesSlopes(int variable) {
    return owner(variable).suppliesSlopes(0);
  }

  @Override
  public boolean isUnproven(int variable) {
    return owner(variable).isUnproven(0);
  }

  @Override
  public double[] errors(double[] outputs) {
    double[] errors = new double[outputs.length];
    for (int p = 0; p < parts.size(); p++) {
      double[] own = parts.get(p).errors(outputsOf(p, outputs));
      System.arraycopy(own, 0, errors, firstOutput[p], own.length);
    }
    combineTies(errors, 1);
    return errors;
  }

  @Override
  public boolean provesCoarser() {
    return parts.stream().map(Evaluator::provesCoarser).toList().contains(true);
  }

  /** One part's share of a vector with an entry for each output; the ties follow the last part. */
  public double[] outputsOf(int part, double[] all) {
    int end = part == parts.size() ? all.length : firstOutput[part + 1];
    return Arrays.copyOfRange(all, firstOutput[part], end);
  }

  @Override
  public List<Optional<double[]>> evaluate(List<double[]> points, double[] base, Purpose purpose) {
    var merged = new ArrayList<Optional<double[]>>();
    points.forEach(point -> merged.add(Optional.of(new double[roles.size()])));
    for (int p = 0; p < parts.size(); p++) {
      int from = firstVariable[p];
      int to = firstVariable[p + 1];
      var shares = points.stream().map(x -> Arrays.copyOfRange(x, from, to)).toList();
      var answers = parts.get(p).evaluate(shares, Arrays.copyOfRange(base, from, to), purpose);
      for (int i = 0; i < points.size(); i++) {
        if (answers.get(i).isPresent() && merged.get(i).isPresent()) {
          double[] answer = answers.get(i).get();
          System.arraycopy(answer, 0, merged.get(i).get(), firstOutput[p], answer.length);
        } else {
          merged.set(i, Optional.empty());
        }
      }
    }
    merged.forEach(outputs -> outputs.ifPresent(values -> combineTies(values, -1)));
    return merged;
  }

  @Override
  public Halt failure(String where) {
    return parts.stream()
        .filter(Evaluator::isFailing)
        .findFirst()
        .orElse(parts.get(0))
        .failure(where);
  }

  private void combineTies(double[] outputs, int sign) {
    int next = firstOutput[parts.size()];
    for (Tie tie : ties) {
      outputs[next++] =
          outputs[firstOutput[tie.firstPart()] + tie.firstOutput()]
              + sign * outputs[firstOutput[tie.secondPart()] + tie.secondOutput()];
    }
  }
}
