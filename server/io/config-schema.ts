/** routelens.json. The JSON schema that editors use is generated from this. */

import * as z from "zod";

export const CONFIG_NAME = "routelens.json";
export const CONFIG_VERSION = 1;

const paths = z.array(z.string().min(1));

export const configSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(CONFIG_VERSION).default(CONFIG_VERSION).describe("The version of this file's format."),
    files: paths
      .default([])
      .describe(
        "LEF, DEF, guide, Liberty, SDC, SPEF and other files, in any order. Paths are relative to this file, and may hold wildcards and ${VARIABLES}.",
      ),
    searchPaths: paths
      .default([])
      .describe("Folders in which to look for LEFs and Liberty files, when `files` names none."),
    layers: z
      .string()
      .regex(/^[^:]+:[^:]+$/, 'expected "LOW:HIGH", such as "met1:met5"')
      .optional()
      .describe("The lowest and the highest layer that signals may use, as LOW:HIGH."),
    backside: z
      .array(z.string().min(1))
      .optional()
      .describe("The layers on the back of the wafer, where the LEF does not mark them with LEF58_BACKSIDE."),
    commands: z
      .record(
        z.string(),
        z.strictObject({
          method: z.string().optional().describe("A name from `routelens methods`."),
          options: z.record(z.string(), z.unknown()).optional().describe("The method's options, as for --set."),
        }),
      )
      .default({})
      .describe("The method and options of each command, such as `route` or `place`."),
    checks: z
      .record(z.string(), z.enum(["error", "warning", "information", "hint", "off"]))
      .default({})
      .describe("The severity of each diagnostic code, or `off`."),
    waivers: z.string().min(1).optional().describe("The file of waivers, if it is not routelens.waivers.json."),
  })
  .describe("A Routelens project.");

export type Config = z.infer<typeof configSchema>;
