// The memory of 1,000 and 10,000 plants over a million messages, in one process and in a NATS worker.
import { printMemory } from '../support/streams/mqtt.js';
import { benchNatsMemory } from '../support/streams/nats.js';
import { withServer } from '../support/streams/with-server.js';

printMemory(1_000_000);
await withServer('nats-server', benchNatsMemory);
