import java.util.Random;

/**
 * Writes new-responses.csv, a simulated table of a later sitting, to standard output.
 *
 * <p>Its 200 people are stronger than those of ../tutorial/responses.csv: their mean is 0.5. Each
 * answers twelve of that log's questions, q21 to q32, and three new ones of slope 1.5, whose
 * difficulties are -1, 0 and 1.
 */
public final class MakeNewResponses {
  public static void main(String[] args) {
    // The same first draws as in MakeResponses, so that the old questions keep their curves.
    Random random = new Random(1);
    double[] slopes = random.doubles(40).map(u -> 1 + 1.5 * u).toArray();
    double[] difficulties = random.doubles(40).map(u -> 4 * u - 2).toArray();
    StringBuilder out = new StringBuilder("user");
    for (int item = 21; item <= 32; item++) {
      out.append(",q").append(item);
    }
    out.append(",q41,q42,q43\n");
    for (int person = 201; person <= 400; person++) {
      double theta = 0.5 + random.nextGaussian();
      out.append('u').append(person);
      for (int item = 21; item <= 32; item++) {
        out.append(answer(random, slopes[item - 1] * (theta - difficulties[item - 1])));
      }
      for (int difficulty = -1; difficulty <= 1; difficulty++) {
        out.append(answer(random, 1.5 * (theta - difficulty)));
      }
      out.append('\n');
    }
    System.out.print(out);
  }

  private static String answer(Random random, double logit) {
    return random.nextDouble() < 1 / (1 + StrictMath.exp(-logit)) ? ",1" : ",0";
  }
}
