package io.fitq.items;

import io.fitq.items.Votes.Meetings;
import io.fitq.model.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The most probable difficulties of items that have met in votes, where i is preferred to j with
 * the chance logistic(slope·(b_j − b_i)) (Bradley and Terry 1952). It takes Newton steps, and
 * solves for each by conjugate gradients, so its cost follows the number of pairs that have met.
 *
 * <p>An item's <em>gain</em> is the log-odds by which the votes have raised it above its prior.
 */
final class BradleyTerry {
  private static final int MOST_STEPS = 60;
  private static final int MOST_GRADIENTS = 200;
  private static final double TOLERANCE = 1e-5;

  /**
   * An item that has votes.
   *
   * @param prior the belief about its difficulty without them
   */
  record Entrant(String id, Belief prior, Votes votes) {
    double precision(double slope) {
      return ItemFit.precision(slope * Math.sqrt(prior.variance()));
    }
  }

  /** The votes between two entrants, with the points and the prior log-odds of the first. */
  private record Edge(int first, int second, double points, long votes, double odds) {}

  private final List<Entrant> entrants;
  private final double slope;
  private final List<Edge> edges = new ArrayList<>();
  private final long[] votes;
  private final double[] priorPrecision;
  private final double[] gain;

  /** The negative Hessian of the log-posterior: minus these off its diagonal, for each edge. */
  private final double[] weight;

  private final double[] diagonal;

  BradleyTerry(List<Entrant> entrants, double slope) {
    this.entrants = entrants;
    this.slope = slope;
    votes = new long[entrants.size()];
    priorPrecision = entrants.stream().mapToDouble(each -> each.precision(slope)).toArray();
    gain = new double[entrants.size()];
    diagonal = new double[entrants.size()];
    connect();
    weight = new double[edges.size()];
    double moved = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && moved > TOLERANCE; step++) {
      moved = improve();
    }
  }

  static double logistic(double odds) {
    return 1 / (1 + Math.exp(-odds));
  }

  /** Returns the share of a Newton step that cannot overshoot, if it moves no odds by more. */
  static double damping(double furthest) {
    return furthest == 0 ? 1 : Math.log1p(furthest) / furthest;
  }

  int pairs() {
    return edges.size();
  }

  long votes(int entrant) {
    return votes[entrant];
  }

  double difficulty(int entrant) {
    return entrants.get(entrant).prior().mean() - gain[entrant] / slope;
  }

  /** Returns the variance that an entrant's gain would have if all others' were known. */
  double conditionalVariance(int entrant) {
    return 1 / diagonal[entrant];
  }

  /** Returns roughly the variances of the gains. They allow for the opponents' own errors. */
  double[] roughVariances() {
    double[] precision = priorPrecision.clone();
    for (int e = 0; e < weight.length; e++) {
      Edge edge = edges.get(e);
      precision[edge.first] += withoutEdge(e, edge.second);
      precision[edge.second] += withoutEdge(e, edge.first);
    }
    return Arrays.stream(precision).map(each -> 1 / each).toArray();
  }

  /** Returns what an edge is worth, given how well its other end is known from elsewhere. */
  private double withoutEdge(int edge, int other) {
    return weight[edge] * (1 - weight[edge] / diagonal[other]);
  }

  /** Returns the covariance matrix of the gains times a vector. */
  double[] covarianceTimes(double[] vector) {
    double[] solution = new double[vector.length];
    double[] residual = vector.clone();
    double[] direction = new double[vector.length];
    Arrays.setAll(direction, i -> residual[i] / diagonal[i]);
    double size = dot(residual, direction);
    double enough = size * TOLERANCE * TOLERANCE;
    for (int round = 0; round < MOST_GRADIENTS && size > enough; round++) {
      double[] bent = hessianTimes(direction);
      double length = size / dot(direction, bent);
      double next = 0;
      for (int i = 0; i < solution.length; i++) {
        solution[i] += length * direction[i];
        residual[i] -= length * bent[i];
        next += residual[i] * residual[i] / diagonal[i];
      }
      for (int i = 0; i < solution.length; i++) {
        direction[i] = residual[i] / diagonal[i] + next / size * direction[i];
      }
      size = next;
    }
    return solution;
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  private void connect() {
    Map<String, Integer> numbers = new HashMap<>();
    entrants.forEach(each -> numbers.put(each.id(), numbers.size()));
    for (int first = 0; first < entrants.size(); first++) {
      Entrant one = entrants.get(first);
      for (Meetings claimed : one.votes().meetings()) {
        int second = numbers.getOrDefault(claimed.opponent(), first);
        Entrant other = entrants.get(second);
        boolean done = second == first || (second < first && other.votes().hasMet(one.id()));
        Meetings met = done ? null : other.votes().confirmed(one.id(), claimed);
        if (met != null) {
          double odds = slope * (other.prior().mean() - one.prior().mean());
          edges.add(new Edge(first, second, met.points(), met.total(), odds));
          votes[first] += met.total();
          votes[second] += met.total();
        }
      }
    }
  }

  /** Takes one step, and returns how far it was to move any pair's odds. */
  private double improve() {
    double[] gradient = new double[gain.length];
    Arrays.setAll(gradient, i -> -priorPrecision[i] * gain[i]);
    System.arraycopy(priorPrecision, 0, diagonal, 0, diagonal.length);
    for (int e = 0; e < weight.length; e++) {
      Edge edge = edges.get(e);
      double chance = logistic(edge.odds + gain[edge.first] - gain[edge.second]);
      double surprise = edge.points - (double) edge.votes * chance;
      weight[e] = (double) edge.votes * chance * (1 - chance);
      gradient[edge.first] += surprise;
      gradient[edge.second] -= surprise;
      diagonal[edge.first] += weight[e];
      diagonal[edge.second] += weight[e];
    }
    double[] step = covarianceTimes(gradient);
    double furthest = 0;
    for (Edge edge : edges) {
      furthest = Math.max(furthest, Math.abs(step[edge.first] - step[edge.second]));
    }
    double share = damping(furthest);
    Arrays.setAll(gain, i -> gain[i] + share * step[i]);
    return furthest;
  }

  private double[] hessianTimes(double[] vector) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> priorPrecision[i] * vector[i]);
    for (int e = 0; e < weight.length; e++) {
      Edge edge = edges.get(e);
      double flow = weight[e] * (vector[edge.first] - vector[edge.second]);
      product[edge.first] += flow;
      product[edge.second] -= flow;
    }
    return product;
  }
}
