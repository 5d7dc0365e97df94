/** Names for what a job adds to a design. */

const PLAIN = /^[A-Za-z_][\w./[\]]*$/;
const RESERVED = ["PIN", "END", "MUSTJOIN"];

/** Gives each wish as it is, or with a number, so that it is none of the names that `isTaken` and no earlier one. */
export function freshNames(isTaken: (name: string) => boolean = () => false): (wish: string) => string {
  const given = new Set<string>(RESERVED);
  const lastNumbers = new Map<string, number>();
  return (wish) => {
    const stem = PLAIN.test(wish) ? wish : `_${wish.replace(/\W/g, "_")}`;
    let [name, number] = [stem, lastNumbers.get(stem) ?? 1];
    while (given.has(name) || isTaken(name)) name = `${stem}_${++number}`;
    given.add(name);
    lastNumbers.set(stem, number);
    return name;
  };
}
