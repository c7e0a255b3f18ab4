/** Something that waits for its time. Only the agenda writes these fields. */
export interface Appointment {
  due: number;
  /** Breaks ties: first come, first served. */
  ticket: number;
  /** Its place in the heap, or −1 when it is not waiting. */
  slot: number;
}

function before(a: Appointment, b: Appointment): boolean {
  return a.due < b.due || (a.due === b.due && a.ticket < b.ticket);
}

/**
 * A binary heap that can also cancel, each in logarithmic time. RxJS's own virtual scheduler sorts its whole
 * queue at every call, and takes 2 µs a tick.
 */
export class Agenda<Item extends Appointment> {
  private readonly heap: Item[] = [];
  private tickets = 0;

  get first(): Item | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined;
  }

  add(item: Item, due: number): void {
    this.remove(item);
    item.due = due;
    item.ticket = this.tickets++;
    this.settle(item, this.heap.push(item) - 1);
  }

  remove(item: Item): void {
    if (item.slot < 0) return;
    const last = this.heap.pop() as Item;
    if (last !== item) this.settle(last, item.slot);
    item.slot = -1;
  }

  private settle(item: Item, start: number): void {
    const { heap } = this;
    let slot = start;
    const takeFrom = (other: number): void => {
      heap[slot] = heap[other];
      heap[slot].slot = slot;
      slot = other;
    };
    while (slot > 0 && before(item, heap[(slot - 1) >> 1])) takeFrom((slot - 1) >> 1);
    for (let child = 2 * slot + 1; child < heap.length; child = 2 * slot + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], item)) break;
      takeFrom(child);
    }
    heap[slot] = item;
    item.slot = slot;
  }
}
