/** Values that change, and values that are worked out from them. */

import { useLayoutEffect, useState } from "preact/hooks";

export class Store<Value extends object> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: Value) {}

  update(change: Partial<Value>): void {
    this.value = { ...this.value, ...change };
    for (const listener of this.listeners) listener();
  }

  /** Returns the function that ends the subscription. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<Value extends object>(store: Store<Value>): Value {
  const [, setValue] = useState(store.value);
  useLayoutEffect(() => {
    setValue(store.value);
    return store.subscribe(() => setValue(store.value));
  }, [store]);
  return store.value;
}

/** How many results each `derived` function keeps: one for each picture on show. */
export const derivedResults = { most: 1 };

/** A function that computes again only when one of the things that it depends on is a different object. */
export function derived<Input, Output>(
  dependenciesOf: (input: Input) => unknown[],
  compute: (input: Input) => Output,
): (input: Input) => Output {
  let latestFirst: { dependencies: unknown[]; output: Output }[] = [];
  return (input) => {
    const dependencies = dependenciesOf(input);
    const entry = latestFirst.find((own) => own.dependencies.every((known, at) => known === dependencies[at])) ?? {
      dependencies,
      output: compute(input),
    };
    if (entry !== latestFirst[0]) latestFirst = [entry, ...latestFirst.filter((own) => own !== entry)];
    latestFirst.length = Math.min(latestFirst.length, derivedResults.most);
    return entry.output;
  };
}
