/**
 * Plain data, told as its difference from an earlier value. After a small edit a result's large arrays are nearly what
 * they were, and sending them again would take longer than rerouting did.
 */

const WORD_BYTES = 4;
const CHANGES_KEY = "\u0000changes";
/** A changed word is sent with its index. */
const MOST_CHANGED_SHARE = 0.25;

type Words = Int32Array | Uint32Array | Float32Array;
type Fields = Record<string, unknown>;

/** `after`, with each array of words that is much like its fellow in `before` replaced by the words that differ. */
export function patchBetween(before: unknown, after: unknown): unknown {
  if (!isWords(after)) return mapFields(before, after, patchBetween);
  if (!isWords(before) || before.constructor !== after.constructor || before.length !== after.length) return after;
  const [old, now] = [bitsOf(before), bitsOf(after)];
  const changes: number[] = [];
  for (let at = before === after ? now.length : 0; at < now.length; at++) {
    if (old[at] !== now[at] && changes.push(at, now[at]) > 2 * MOST_CHANGED_SHARE * now.length) return after;
  }
  return { [CHANGES_KEY]: Int32Array.from(changes) };
}

/** `before` is left as it is. */
export function applyPatch(before: unknown, patch: unknown): unknown {
  const changes = (patch as Fields | null | undefined)?.[CHANGES_KEY] as Int32Array | undefined;
  if (!changes) return mapFields(before, patch, applyPatch);
  if (changes.length === 0) return before;
  const after = (before as Words).slice();
  const bits = bitsOf(after);
  for (let at = 0; at < changes.length; at += 2) bits[changes[at]] = changes[at + 1];
  return after;
}

function mapFields(before: unknown, value: unknown, map: (before: unknown, field: unknown) => unknown): unknown {
  if (!isContainer(before) || !isContainer(value)) return value;
  if (Array.isArray(value)) return value.map((item, at) => map(before[at], item));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, map(before[key], field)]));
}

function isContainer(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

function isWords(value: unknown): value is Words {
  return ArrayBuffer.isView(value) && (value as Words).BYTES_PER_ELEMENT === WORD_BYTES;
}

function bitsOf({ buffer, byteOffset, length }: Words): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}
