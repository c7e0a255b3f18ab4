export * from './incident.js';
export * from './incidents.js';
