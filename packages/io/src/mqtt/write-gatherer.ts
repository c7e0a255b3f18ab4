import type { MqttClient } from 'mqtt';

/**
 * Returns a function that holds the client's writes until this turn of the event loop ends. Otherwise each
 * acknowledgement is a system call of its own, which takes a quarter of all the time.
 */
export function writeGatherer(client: MqttClient): () => void {
  let gathering = false;
  return () => {
    if (gathering) return;
    const { stream } = client;
    gathering = true;
    stream.cork();
    setImmediate(() => {
      gathering = false;
      stream.uncork();
    });
  };
}
