export type { HealthyData } from './data/healthy-data.js';
export type { FitProgress } from './fit/progress.js';
export { type FitMonitorOptions, fitMonitor } from './fit-monitor.js';
export type { ColumnReport, ColumnRole, MonitorModel, MonitorThreshold } from './model/monitor-model.js';
export { readMonitorModel } from './model/read-monitor-model.js';
export { type Monitored, type MonitorInput, monitor } from './monitor.js';
export type { SuspectExplanation } from './watch/explain.js';
export type { MonitorNotice } from './watch/notices.js';
