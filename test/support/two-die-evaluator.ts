import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** The verdict of an evaluator that shares no code with the product. */
export function evaluateTwoDies(
  casePath: string,
  answerPath: string,
): { wirelength: number; terminals: number; faults: string[] } {
  return JSON.parse(
    execFileSync("python3", [join(__dirname, "two-die-evaluator.py"), casePath, answerPath], {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    }),
  );
}
