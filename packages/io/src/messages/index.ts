export type { ConnectionOptions, ConnectionStatus } from './connection.js';
export { badMessage, decodePayload } from './decode-payload.js';
export * from './read-lines.js';
export * from './sample-decoder.js';
