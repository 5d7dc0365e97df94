/** Columnar tables: one typed array per field, and no object per row. */

export type Column = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array;

interface ColumnType<C extends Column = Column> {
  new (length: number): Column;
  readonly prototype: C;
}

export type Schema = Record<string, ColumnType>;

/** A finished table's columns are exactly `count` long. While it is being filled they may be longer. */
export type Table<S extends Schema> = { count: number } & { [Name in keyof S]: S[Name]["prototype"] };

/** A run of consecutive rows. */
export interface RowRange {
  first: number;
  count: number;
}

/** In a column of indices: there is none, or its name is not defined. */
export const NONE = -1;

export function createTable<S extends Schema>(schema: S, count = 0): Table<S> {
  const table: Record<string, Column | number> = { count };
  for (const [name, Type] of Object.entries(schema)) table[name] = new Type(count);
  return table as Table<S>;
}

/** Moves every column into a new array of `capacity` rows. */
export function resizeColumns(table: { count: number }, capacity: number): void {
  const fields = table as Record<string, Column | number>;
  for (const [name, column] of Object.entries(fields)) {
    if (typeof column === "number") continue;
    const resized = new (column.constructor as ColumnType)(capacity);
    resized.set(column.subarray(0, Math.min(table.count, capacity)));
    fields[name] = resized;
  }
}

/** Below this many rows, copying a table costs too little to avoid. */
const SMALL_ROWS = 4096;
const MIN_GROWTH = 0.5;
const MAX_GROWTH = 16;
const FORECAST_MARGIN = 1.3;

/** How far the reading of a text has come. */
export interface Progress {
  readonly start: number;
  readonly bytes: { length: number };
}

/**
 * Appends zeroed rows to a table. Growing replaces the columns, so read them from the table after each `add`.
 *
 * Memory that is never written costs nothing, whereas every copy costs time and is freed late. So given `progress`, a
 * large table grows to what the rest of the text would fill at the rate so far, and ends as views of those arrays.
 */
export class TableBuilder<S extends Schema> {
  readonly table: Table<S>;
  /** The table's own count is set only at the end: tables have many shapes, which makes shared code slow on them. */
  count = 0;
  private capacity = 0;
  private firstStart = 0;

  constructor(
    schema: S,
    private readonly progress?: Progress,
  ) {
    this.table = createTable(schema);
  }

  /** Returns the new row's index. */
  add(): number {
    if (this.count === this.capacity) this.grow();
    return this.count++;
  }

  /** Makes room for this many more rows. */
  reserve(count: number): void {
    if (this.count + count <= this.capacity) return;
    this.capacity = this.count + Math.max(count, Math.ceil(MIN_GROWTH * this.count));
    this.table.count = this.count;
    resizeColumns(this.table, this.capacity);
  }

  finish(): Table<S> {
    const count = (this.table.count = this.count);
    const fields = this.table as Record<string, Column | number>;
    for (const [name, column] of Object.entries(fields)) {
      if (typeof column === "number" || column.length === count) continue;
      fields[name] = this.progress && count > SMALL_ROWS ? column.subarray(0, count) : column.slice(0, count);
    }
    this.capacity = count;
    return this.table;
  }

  private grow(): void {
    const { progress, count } = this;
    if (count === 0) this.firstStart = progress?.start ?? 0;
    if (!progress || count < SMALL_ROWS) return this.reserve(Math.max(16, 3 * count));
    const restPerRead = (progress.bytes.length - progress.start) / (progress.start - this.firstStart + 1);
    this.reserve(Math.ceil(count * Math.min(MAX_GROWTH, FORECAST_MARGIN * restPerRead)));
  }
}

/** The first row whose value in an ascending column is at least `value`, or the column's length. */
export function firstRowFrom(column: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = column.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (column[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The very same, in the same order. */
export function haveSameItems<Item>(one: Item[], other: Item[]): boolean {
  return one.length === other.length && one.every((item, at) => item === other[at]);
}
