export { newClientId } from './connect-mqtt.js';
export * from './from-mqtt.js';
export * from './to-mqtt.js';
export { checkTopic, topicMatcher } from './topics.js';
