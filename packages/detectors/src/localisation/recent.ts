/** Keeps the values of the keys used last, so that memory stays flat however many keys a stream brings. */
export class Recent<Value> {
  private readonly known = new Map<string, Value>();
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string, make: () => Value): Value {
    const value = this.known.get(key) ?? make();
    this.known.delete(key);
    this.known.set(key, value);
    if (this.known.size > this.capacity) this.known.delete(this.known.keys().next().value as string);
    return value;
  }
}

/** Does `work` once for each design, for as long as that design is in use. */
export function oncePer<Design extends object, Value>(
  done: WeakMap<Design, Value>,
  design: Design,
  work: () => Value,
): Value {
  const value = done.get(design) ?? work();
  done.set(design, value);
  return value;
}
