package dev.proze.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Has warm JVMs run a workload in turns. A machine's speed drifts by more than an agent costs, so
 * only runs that follow each other are compared.
 */
final class Turns {
  private static final int WARMING = 30;
  private static final int MEASURED = 30;

  private Turns() {}

  /** For each command, the median of its time over that of the first command in the same turn. */
  static Map<String, Double> ratios(Map<String, List<String>> commands) throws IOException {
    List<Player> players = new ArrayList<>();
    try {
      for (Map.Entry<String, List<String>> command : commands.entrySet()) {
        players.add(new Player(command.getKey(), command.getValue()));
      }
      List<Player> order = new ArrayList<>(players);
      for (int turn = -WARMING; turn < MEASURED; turn++) {
        Collections.rotate(order, 1);
        for (Player player : order) {
          player.run();
        }
        if (turn >= 0) {
          players.forEach(it -> it.ratios.add(it.lastNanos / players.get(0).lastNanos));
        }
      }
      Map<String, Double> medians = new LinkedHashMap<>();
      players.forEach(it -> medians.put(it.name, median(it.ratios)));
      return medians;
    } finally {
      players.forEach(it -> it.process.destroyForcibly());
    }
  }

  static double median(List<Double> values) {
    List<Double> sorted = new ArrayList<>(values);
    Collections.sort(sorted);
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  private static final class Player {
    final String name;
    final Process process;
    final BufferedReader replies;
    final List<Double> ratios = new ArrayList<>();
    double lastNanos;

    Player(String name, List<String> command) throws IOException {
      this.name = name;
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      replies =
          new BufferedReader(
              new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8));
    }

    void run() throws IOException {
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      String reply = replies.readLine();
      if (reply == null) {
        throw new IOException("the workload ended its JVM. It must not throw or call System.exit");
      }
      lastNanos = Double.parseDouble(reply);
    }
  }
}
