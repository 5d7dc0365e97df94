import { accessPoints } from "./access-points";
import { comparisonOverlays } from "./comparison";
import { floorplanOverlays } from "./floorplan";
import { gridOverlays } from "./grids";
import { highlightOverlays } from "./highlights";
import { instanceOverlays } from "./instances";
import { names } from "./names";
import { hotspots, markers } from "./problems";
import { routingOverlays } from "./routing";
import { legend, scaleBar } from "./scales";
import { ghost, probedTile, selection } from "./selection";
import { crossings, tierCaption } from "./stack";
import { timingPath } from "./timing-path";
import { rulers, zoomBand } from "./tools";
import type { Overlay } from "./overlay";

/** At one depth and on one layer, a later overlay lies above an earlier one. */
export const OVERLAYS: Overlay[] = [
  ...floorplanOverlays,
  ...gridOverlays,
  ...instanceOverlays,
  ...routingOverlays,
  ...highlightOverlays,
  crossings,
  accessPoints,
  names,
  ...comparisonOverlays,
  hotspots,
  markers,
  probedTile,
  selection,
  timingPath,
  ghost,
  rulers,
  zoomBand,
  scaleBar,
  legend,
  tierCaption,
];
