/** The table of methods. The command line, the editor's picker and the reference page all follow from it. */

import * as z from "zod";
import type { JobSettings, MethodDescription } from "../../protocol/job";
import { InputError } from "../design/finding";
import { checkOptions } from "../detail/check/options";
import { DETAIL_PRESETS } from "../detail/methods";
import { detailOptions } from "../detail/options";
import type { Preset } from "../engine/method";
import { fixOptions } from "../fix/options";
import { PLACE_PRESETS } from "../place/methods";
import { placeOptions } from "../place/options";
import { previewOptions } from "../predict/congestion/options";
import { predictOptions } from "../predict/options";
import { trackOptions, trapl } from "../predict/tracks/options";
import { REFINE_PRESETS } from "../refine/methods";
import { refineOptions } from "../refine/options";
import { ROUTE_PRESETS } from "../route/methods";
import { problemOptions, routeOptions } from "../route/options";
import { STACK_PRESETS } from "../stack/methods";
import { stackOptions } from "../stack/options";
import { timeOptions } from "../timing/options";
import type { CommandName } from "./commands";

type AnyPreset = Preset<Record<string, unknown>>;

interface MethodFamily {
  schema: z.ZodObject;
  presets: AnyPreset[];
  /** Methods of another command that this one takes too, and that are listed there. */
  alsoTakes?: AnyPreset[];
}

const routeJobOptions = routeOptions.extend(predictOptions.shape);

const FAMILIES = {
  analyze: {
    schema: routeJobOptions.extend(trackOptions.shape),
    presets: [{ name: "auto", summary: "Routes globally, then ranks and explains the hotspots.", options: {} }, trapl],
    alsoTakes: ROUTE_PRESETS,
  },
  route: { schema: routeJobOptions, presets: ROUTE_PRESETS },
  preview: {
    schema: previewOptions,
    presets: [
      { name: "auto", summary: "Maps the congestion that the networks of fcn and dcgan predict.", options: {} },
    ],
  },
  place: { schema: placeOptions, presets: PLACE_PRESETS },
  fix: {
    schema: fixOptions.extend(routeJobOptions.shape),
    presets: [
      { name: "auto", summary: "Moves few cells, and keeps what rerouting and predicting confirm.", options: {} },
    ],
  },
  time: {
    schema: timeOptions.extend(problemOptions.shape),
    presets: [{ name: "auto", summary: "Setup and hold slacks, the worst paths, and switching power.", options: {} }],
  },
  drc: {
    schema: checkOptions,
    presets: [{ name: "auto", summary: "Finds shorts, opens and broken LEF rules in a routed design.", options: {} }],
  },
  detail: { schema: detailOptions, presets: DETAIL_PRESETS },
  refine: { schema: refineOptions, presets: REFINE_PRESETS },
  stack: { schema: stackOptions, presets: STACK_PRESETS },
} satisfies Record<CommandName, MethodFamily>;

export type OptionsOf<Command extends CommandName> = z.infer<(typeof FAMILIES)[Command]["schema"]>;

export interface ResolvedMethod<Command extends CommandName = CommandName> {
  command: Command;
  name: string;
  options: OptionsOf<Command>;
}

/** `withBorrowed` lists a method under every command that takes it, and not only under its own. */
export function describeMethods(withBorrowed = false): MethodDescription[] {
  return Object.entries(FAMILIES).flatMap(([command, family]: [string, MethodFamily]) => {
    const { schema, presets: own, alsoTakes = [] } = family;
    const borrowed = alsoTakes.filter(({ name }) => withBorrowed && !own.some((preset) => preset.name === name));
    const shared = z.toJSONSchema(schema, { io: "input" });
    return [...own, ...borrowed].map(({ name, summary, paper, options }) => {
      const properties = Object.entries(shared.properties ?? {}).map(([key, property]) => [
        key,
        key in options ? { ...(property as object), default: options[key] } : property,
      ]);
      return { name, command, summary, paper, options: { ...shared, properties: Object.fromEntries(properties) } };
    });
  });
}

export function presetOf({ command, method = "auto" }: JobSettings): AnyPreset {
  if (!Object.hasOwn(FAMILIES, command)) throw new InputError(`There is no job "${command}".`);
  const { presets, alsoTakes = [] }: MethodFamily = FAMILIES[command as CommandName];
  const offered = [...presets, ...alsoTakes];
  const preset = offered.find(({ name }) => name === method);
  if (!preset) {
    const names = [...new Set(offered.map(({ name }) => name))].join(", ");
    throw new InputError(`${command} has no method "${method}". It has: ${names}.`);
  }
  return preset;
}

/** Lays the user's options over the method's, and checks them. */
export function resolveMethod({ command, method = "auto", options = {} }: JobSettings): ResolvedMethod {
  const preset = presetOf({ command, method });
  const { schema }: MethodFamily = FAMILIES[command as CommandName];
  const given = Object.entries(options).map(([key, value]) => {
    if (Object.hasOwn(schema.shape, key)) return [key, checkedValue(key, schema.shape[key], value)];
    throw new InputError(`${command} has no option "${key}". "routelens methods ${method}" lists those that it has.`);
  });
  const merged = schema.parse({ ...preset.options, ...Object.fromEntries(given) });
  return { command, name: method, options: merged } as ResolvedMethod;
}

/** A command line gives every value as text, so text that does not fit is read as JSON. */
function checkedValue(key: string, schema: z.ZodType, value: unknown): unknown {
  if (schema.safeParse(value).success) return value;
  const read = typeof value === "string" ? valueOfText(value) : value;
  const { error } = schema.safeParse(read);
  if (!error) return read;
  const cause = error.issues[0].message.replace(/^[A-Z][a-z ]+: /, "");
  throw new InputError(`The option ${key} cannot be ${JSON.stringify(read)}: ${cause}.`);
}

function valueOfText(text: string): unknown {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
