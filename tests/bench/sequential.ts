// A step of field SLAM's Algorithm 1 beside its BLAS calls, and the paper's Table I.
import { median, printRow, rowsFrom } from "./measure";

const published = [
  { label: "1: true positions", field: 0.0862, position: 0 },
  { label: "2: fixes taken as true", field: 0.1133, position: 6.74 },
  { label: "3: Algorithm 1", field: 0.1021, position: 3.63 },
];

function benchSteps() {
  console.log("A step of Algorithm 1 with five candidates and about 317 sites; median of 9");
  const steps = rowsFrom("time_sequential", "steps");
  printRow("", "dsyrk, ms", "step, ms", "ratio");
  for (const lattice of new Set(steps.map((step) => step.lattice))) {
    const figure = (name) =>
      median(steps.filter((step) => step.lattice === lattice).map((step) => step[name]));
    printRow(lattice, figure("blasMs"), figure("ms"), figure("ms") / figure("blasMs"));
  }
}

function benchTable() {
  console.log("Table I: RMSE in the paper's simulation; mean of 16 runs");
  const all = rowsFrom("time_sequential", "table");
  printRow("", "field, paper", "Cairn", "place, paper", "Cairn");
  published.forEach(({ label, field, position }, i) => {
    const runs = all.filter((run) => run.case === i + 1);
    const mean = (name) => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
    printRow(label, field, mean("field"), position, mean("position"));
  });
}

export function benchSequential() {
  benchSteps();
  benchTable();
}
