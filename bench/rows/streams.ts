// Live streams through real servers on loopback: the rate beside a consumer that does nothing, and the delay.
import { benchMqtt } from '../support/streams/mqtt.js';
import { benchNats } from '../support/streams/nats.js';
import { withServer } from '../support/streams/with-server.js';

await withServer('mosquitto', benchMqtt);
await withServer('nats-server', benchNats);
