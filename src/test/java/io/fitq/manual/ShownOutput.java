package io.fitq.manual;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Compares what a page shows with the whole of what was printed.
 *
 * <p>A line of only … stands for any lines, and any other … for any text within its line. A number
 * after ≈ may be off by nine in its last digit. Spaces that pad a column do not count.
 */
public final class ShownOutput {
  private static final Pattern TOKEN = Pattern.compile("(?m)^…\n|…|≈-?\\d+(\\.\\d+)?| +|(?s:.)");
  private static final BigDecimal LEEWAY = BigDecimal.valueOf(9);

  private ShownOutput() {}

  public static boolean matches(String shown, String printed) {
    List<BigDecimal> rough = new ArrayList<>();
    StringBuilder pattern = new StringBuilder();
    for (Matcher tokens = TOKEN.matcher(asLines(shown)); tokens.find(); ) {
      String token = tokens.group();
      if (token.startsWith("≈")) {
        rough.add(new BigDecimal(token.substring(1)));
      }
      pattern.append(
          switch (token.charAt(0)) {
            case '…' -> token.endsWith("\n") ? "(?:.*\n)*?" : ".*?";
            case '≈' -> "(-?\\d++(?:\\.\\d++)?+(?:E-?\\d++)?+)";
            case ' ' -> " +";
            default -> Pattern.quote(token);
          });
    }
    Matcher match = Pattern.compile(pattern.toString()).matcher(asLines(printed));
    if (!match.matches()) {
      return false;
    }
    for (int i = 0; i < rough.size(); i++) {
      BigDecimal error = new BigDecimal(match.group(i + 1)).subtract(rough.get(i)).abs();
      if (error.compareTo(rough.get(i).ulp().multiply(LEEWAY)) > 0) {
        return false;
      }
    }
    return true;
  }

  private static String asLines(String text) {
    return text.isBlank() ? "" : text.stripTrailing() + "\n";
  }
}
