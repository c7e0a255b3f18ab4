import { perPlant } from '@residua/operators';
import { loadDetection } from '../../detection/load-detection.js';
import { dropLog } from '../../live/drop-log.js';
import { liveGraph } from '../../live/live-graph.js';
import { type Arrival, telemetryReader } from '../../live/read-telemetry.js';
import { untilStopped } from '../../live/stop-signal.js';
import { checkFlags } from './check-flags.js';
import type { WatchFlags } from './declare.js';
import type { PlantEvent } from './event-text.js';
import { openOutlet } from './outlet.js';
import { readBroker, readStandardInput } from './sources.js';
import { startFleet } from './start-fleet.js';
import { tally } from './tally.js';

const LONGEST_TIMER = 2 ** 31 - 1;

export async function runWatch(model: string, flags: WatchFlags): Promise<void> {
  checkFlags(model, flags);
  const detection = await loadDetection(model, flags.parts);
  const [drops, counts] = [dropLog(), tally(flags)];
  const { mqtt, topic, silence: after, maxPlants: limit, idle } = flags;
  const read = telemetryReader(detection, flags, drops);
  const graph = perPlant(liveGraph(detection, flags, { onDrop: drops.add }), { limit, idle, onDrop: drops.add });
  const failures: unknown[] = [];

  await untilStopped(async stop => {
    function error(failure: unknown): void {
      failures.push(failure);
      stop.abort();
    }
    function next(event: PlantEvent): void {
      counts.add(event);
      outlet.next(event);
    }
    const outlet = openOutlet(flags, detection.columns, error);

    async function listen(): Promise<void> {
      const fleet = await startFleet(graph, { next, error, flush: outlet.flush }, flags.state);
      // A plant's own alarm is set by its first message, which may never come.
      const nothingYet = after
        ? setTimeout(() => next({ type: 'silence', plant: '', after }), Math.min(after, LONGEST_TIMER))
        : undefined;
      function take(arrival: Arrival): void {
        const telemetry = read(arrival);
        if (!telemetry) return;
        clearTimeout(nothingYet);
        fleet.next(telemetry);
      }
      const intake = { take, ready: outlet.ready, drops, signal: stop.signal };
      const onBroker = mqtt !== undefined && topic !== undefined;
      if (!stop.signal.aborted) {
        await (onBroker ? readBroker(mqtt, topic, fleet.clientId, flags, intake) : readStandardInput(intake)).catch(
          error,
        );
      }
      clearTimeout(nothingYet);
      await fleet.close();
    }
    await listen().catch(error);
    await outlet.close();
  });

  if (failures.length > 0) throw failures[0];
  drops.finish();
  counts.finish();
}
