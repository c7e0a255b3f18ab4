import { monitor, readMonitorModel } from '@residua/monitor';
import { loadJson } from '../files/load-json.js';
import type { Detection } from './detection.js';

function fromMonitorModel(json: unknown): Detection {
  const model = readMonitorModel(json);
  return {
    columns: model.channels,
    layout: model.columns.map(column => column.name),
    interval: model.interval,
    falseAlarmRate: model.falseAlarmRate,
    graph: monitor(model),
  };
}

async function fromScenario(json: unknown): Promise<Detection> {
  const { readScenario, scenarioDetector } = await import('@residua/scenarios');
  const graph = scenarioDetector(readScenario(json));
  return { columns: graph.columns, layout: graph.columns, interval: graph.period, falseAlarmRate: null, graph };
}

/** Opens a model file. This is the one place that knows which kinds of file can judge readings. */
export function loadDetection(path: string): Promise<Detection> {
  return loadJson(path, 'INVALID_MODEL', json =>
    (json as { format?: unknown }).format === 'residua-scenario' ? fromScenario(json) : fromMonitorModel(json),
  );
}
