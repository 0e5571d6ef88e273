// Tracking on short and long routes, beside the paper's rate and a scalar likelihood.
import { median, printRow, rowsFrom } from "./measure";

const papersRate = 50;

export function benchRoutes() {
  console.log("Repeating a route, with about eight sightings a view; CPU time, median of 5");
  const runs = rowsFrom("time_routes");
  const lengths = [...new Set(runs.map((run) => run.metres))];
  const show = (label, figure) => {
    const cells = lengths.map((metres) =>
      median(runs.filter((run) => run.metres === metres).map(figure)),
    );
    printRow(label, ...cells);
  };
  printRow("", ...lengths.map((metres) => `${metres} m`));
  show("teaching, ms", (run) => run.teachMs);
  show("initialisation, ms", (run) => run.startMs);
  show("a step with advice, µs", (run) => 1000 * run.stepMs);
  show("times the paper's 50 Hz", (run) => 1000 / run.stepMs / papersRate);
  show("scalar likelihood over ours", (run) => run.plainMs / run.fastMs);
  show("allocations", (run) => run.allocations);
}
