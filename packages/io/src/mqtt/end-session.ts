import type { Address, ConnectionOptions } from '../messages/connection.js';
import { closeClient, connectClient, createClient } from './connect-mqtt.js';

/** In MQTT 3.1.1 a kept session ends only when a clean one takes its id. */
export async function endSession(address: Address, options: ConnectionOptions, clientId: string): Promise<void> {
  const client = await createClient(address, options, { clientId, reconnectPeriod: 0, connectTimeout: 2000 });
  await connectClient(client, address, {}).catch(() => {});
  await closeClient(client);
}
