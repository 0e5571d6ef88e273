// Usage: java -cp weka.jar TimeWeka.java XMLBIF < CASES
//
// A line of CASES is evidence: node, state, node, state and so on. Prints as JSON the CPU
// milliseconds that a query took in each round, and the marginals of each case.
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weka.classifiers.bayes.net.BIFReader;
import weka.classifiers.bayes.net.MarginCalculator;

public class TimeWeka {
    // The first rounds only let the virtual machine compile the hot code.
    static final int WARM_UP_ROUNDS = 4, ROUNDS = 5;
    static final double ROUND_MS = 500;

    static double cpuMs() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
    }

    // Weka cannot withdraw evidence, so each query needs a new tree. Building it is not timed.
    static double ask(BIFReader network, int[] evidence, double[][] marginals) throws Exception {
        MarginCalculator tree = new MarginCalculator();
        tree.calcMargins(network);
        double began = cpuMs();
        for (int i = 0; i < evidence.length; i += 2) tree.setEvidence(evidence[i], evidence[i + 1]);
        for (int node = 0; node < marginals.length; node++) marginals[node] = tree.getMargin(node);
        return cpuMs() - began;
    }

    static double msAQuery(BIFReader network, int[][] cases, double[][][] answers) throws Exception {
        double began = cpuMs(), spent = 0;
        int asked = 0;
        do {
            for (int i = 0; i < cases.length; i++, asked++) spent += ask(network, cases[i], answers[i]);
        } while (cpuMs() - began < ROUND_MS);
        return spent / asked;
    }

    public static void main(String[] arguments) throws Exception {
        BIFReader network = new BIFReader().processFile(arguments[0]);
        int[][] cases = new BufferedReader(new InputStreamReader(System.in)).lines()
            .map(line -> Arrays.stream(line.split(",")).mapToInt(Integer::parseInt).toArray())
            .toArray(int[][]::new);
        double[][][] answers = new double[cases.length][network.getNrOfNodes()][];
        List<Double> rounds = new ArrayList<>();
        for (int i = 0; i < WARM_UP_ROUNDS + ROUNDS; i++) rounds.add(msAQuery(network, cases, answers));
        System.out.printf("{\"rounds\": %s, \"answers\": %s}%n",
            rounds.subList(WARM_UP_ROUNDS, rounds.size()), Arrays.deepToString(answers));
    }
}
