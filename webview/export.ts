/** Saving the picture, the heat map and lists as files. */

import { csvText } from "../protocol/csv";
import { send } from "./host";
import { problemsOf, type Problem } from "./model/problems";
import { thingBox } from "./model/things";
import { microns } from "./model/units";
import { panes } from "./picture/panes";
import { currentScene } from "./scene/scene";

export function exportPng(): void {
  panes.snapshot().toBlob(async (blob) => {
    if (blob) save("layout.png", new Uint8Array(await blob.arrayBuffer()));
  });
}

/** The map on show, in OpenROAD's format. With no map, the hotspots and markers. */
export function exportCsv(): void {
  const scene = currentScene();
  if (!scene) return;
  if (!scene.map) return exportProblems(problemsOf(scene));
  const { name, grid, values } = scene.map;
  const [xs, ys] = [grid.xEdges, grid.yEdges].map((edges) => Array.from(edges, (edge) => microns(scene.design, edge)));
  const lines = Array.from(values, (value, tile) => {
    const [column, row] = [tile % grid.columns, Math.floor(tile / grid.columns)];
    return `${xs[column]},${ys[row]},${xs[column + 1]},${ys[row + 1]},${Number(value.toFixed(5))}\n`;
  });
  save(`${name}.csv`, new TextEncoder().encode(`x0,y0,x1,y1,value\n${lines.join("")}`));
}

export function exportProblems(problems: Problem[]): void {
  const scene = currentScene();
  if (!scene) return;
  const rows = problems.map(({ thing, category, severity, risk, layer, message, nets, cells, key }) => {
    const box = thingBox(scene, thing);
    const corners = (["x0", "y0", "x1", "y1"] as const).map((side) => box && box[side] / scene.design.dbuPerMicron);
    return [
      category,
      severity,
      risk,
      layer,
      ...corners,
      message,
      nets.join(" "),
      cells.join(" "),
      String(scene.waivers.has(key)),
    ];
  });
  const header = [
    "category",
    "severity",
    "risk",
    "layer",
    "x0",
    "y0",
    "x1",
    "y1",
    "message",
    "nets",
    "cells",
    "waived",
  ];
  save("markers.csv", new TextEncoder().encode(csvText([header, ...rows])));
}

function save(suffix: string, bytes: Uint8Array): void {
  const name = currentScene()?.design.name.replace(/[^\w-]+/g, "_") || "design";
  send({ type: "save", fileName: `${name}-${suffix}`, bytes });
}
