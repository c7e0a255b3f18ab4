import { monitor, readMonitorModel } from '@residua/monitor';
import type { Scenario, ScenarioParts } from '@residua/scenarios';
import { loadJson } from '../files/load-json.js';
import { loadParts } from '../scenarios/load-parts.js';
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

async function fromScenario(json: unknown, parts: ScenarioParts | undefined): Promise<Detection> {
  const { scenarioDetector } = await import('@residua/scenarios');
  const graph = scenarioDetector(json as Scenario, { parts });
  return { columns: graph.columns, layout: graph.columns, interval: graph.period, falseAlarmRate: null, graph };
}

/** Opens a model file. This is the one place that knows which kinds of file can judge readings. */
export async function loadDetection(path: string, partsModule?: string): Promise<Detection> {
  const parts = await loadParts(partsModule);
  return loadJson(path, 'INVALID_MODEL', json =>
    (json as { format?: unknown }).format === 'residua-scenario' ? fromScenario(json, parts) : fromMonitorModel(json),
  );
}
