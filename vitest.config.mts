import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { loadSourceImport } from "./scripts/source-imports.mts";

export default defineConfig({
  plugins: [
    { name: "source-imports", enforce: "pre", load: loadSourceImport },
    {
      name: "shaders-as-text",
      transform: (source, id) => (/\.(wgsl|glsl)$/.test(id) ? `export default ${JSON.stringify(source)};` : undefined),
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    // On two cores the default is one, and the editor's tests mostly wait.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
