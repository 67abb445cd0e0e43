package org.atc4j.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** A three-dimensional frame of {@link Beam}s. Node n has the freedoms 6n to 6n + 5. */
final class Frame {
  /** Subspace iteration makes a fixed number of passes, so that its answer is smooth. */
  private static final int PASSES = 8;

  private static final int SUBSPACE = 6;

  private final List<Vector3D> nodes;
  private final DMatrixRMaj stiffness;
  private final DMatrixRMaj inertia;
  private final BitSet held = new BitSet();
  private double mass;

  /** A natural frequency in Hz, and its shape. */
  @SuppressWarnings("ArrayRecordComponent")
  record Mode(double frequency, double[] shape) {}

  Frame(List<Vector3D> nodes) {
    this.nodes = nodes;
    stiffness = new DMatrixRMaj(6 * nodes.size(), 6 * nodes.size());
    inertia = stiffness.createLike();
  }

  void add(Beam beam) {
    Vector3D span = nodes.get(beam.to()).subtract(nodes.get(beam.from()));
    double[][][] element = beam.matrices(span);
    for (int a = 0; a < 12; a++) {
      for (int b = 0; b < 12; b++) {
        int row = 6 * (a < 6 ? beam.from() : beam.to()) + a % 6;
        int column = 6 * (b < 6 ? beam.from() : beam.to()) + b % 6;
        stiffness.add(row, column, element[0][a][b]);
        inertia.add(row, column, element[1][a][b]);
      }
    }
    mass += Beam.DENSITY * beam.area() * span.getNorm();
  }

  void addMass(int node, double tonnes) {
    for (int freedom = 6 * node; freedom < 6 * node + 3; freedom++) {
      inertia.add(freedom, freedom, tonnes);
    }
    mass += tonnes;
  }

  void addSpring(int node, int direction, double rate) {
    stiffness.add(6 * node + direction, 6 * node + direction, rate);
  }

  void hold(int node, int... directions) {
    Arrays.stream(directions).forEach(direction -> held.set(6 * node + direction));
  }

  /** In tonnes. */
  double mass() {
    return mass;
  }

  /** Factors the stiffness, once the frame is whole. */
  Solved solve() {
    for (int freedom = held.nextSetBit(0); freedom >= 0; freedom = held.nextSetBit(freedom + 1)) {
      for (DMatrixRMaj matrix : List.of(stiffness, inertia)) {
        for (int other = 0; other < matrix.numRows; other++) {
          matrix.set(freedom, other, 0);
          matrix.set(other, freedom, 0);
        }
      }
      stiffness.set(freedom, freedom, 1);
    }
    var cholesky = LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    if (!cholesky.setA(sparse(stiffness))) {
      throw new ArithmeticException("the frame is a mechanism");
    }
    return new Solved(cholesky, sparse(inertia));
  }

  private static DMatrixSparseCSC sparse(DMatrixRMaj dense) {
    return DConvertMatrixStruct.convert(
        dense, new DMatrixSparseCSC(dense.numRows, dense.numCols), 0);
  }

  /** A frame that can answer. */
  record Solved(
      LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> stiffness, DMatrixSparseCSC inertia) {

    /** The displacements under loads, of which none may act on a held freedom. */
    double[] deflection(double[] loads) {
      return solve(new DMatrixRMaj(loads)).data;
    }

    /** The lowest modes, by subspace iteration (Bathe, 1996, section 11.6). Two are reliable. */
    List<Mode> modes() {
      int n = inertia.numRows;
      DMatrixRMaj shapes =
          DMatrixRMaj.wrap(
              n, SUBSPACE, new Random(1).doubles((long) n * SUBSPACE, -1, 1).toArray());
      double[] compliances = new double[SUBSPACE];
      for (int pass = 0; pass < PASSES; pass++) {
        DMatrixRMaj forces = CommonOps_DSCC.mult(inertia, shapes, null);
        DMatrixRMaj moved = solve(forces);
        RealMatrix basis = dense(moved);
        RealMatrix k = symmetric(basis.transpose().multiply(dense(forces)));
        RealMatrix m = basis.transpose().multiply(dense(CommonOps_DSCC.mult(inertia, moved, null)));
        RealMatrix whitening = MatrixUtils.inverse(new CholeskyDecomposition(k, 0, 0).getLT(), 0);
        var eigen =
            new EigenDecomposition(
                symmetric(whitening.transpose().multiply(m).multiply(whitening)));
        compliances = eigen.getRealEigenvalues();
        shapes = new DMatrixRMaj(basis.multiply(whitening.multiply(eigen.getV())).getData());
      }
      var modes = new ArrayList<Mode>();
      for (int mode = 0; mode < SUBSPACE; mode++) {
        modes.add(
            new Mode(
                1 / Math.sqrt(compliances[mode]) / (2 * Math.PI), dense(shapes).getColumn(mode)));
      }
      return modes;
    }

    private DMatrixRMaj solve(DMatrixRMaj loads) {
      DMatrixRMaj displacements = loads.createLike();
      stiffness.solve(loads, displacements);
      return displacements;
    }

    private static RealMatrix dense(DMatrixRMaj matrix) {
      return new Array2DRowRealMatrix(matrix.get2DData(), false);
    }

    private static RealMatrix symmetric(RealMatrix matrix) {
      return matrix.add(matrix.transpose()).scalarMultiply(0.5);
    }
  }
}
