/** One JSON message from a broker. `Value` is what you expect of it; nothing checks that. */
export interface Message<Value = unknown> {
  /** The topic or subject that it was published on. */
  readonly topic: string;
  readonly value: Value;
  /** When it arrived, in ms: at this process for MQTT, at the server for NATS. */
  readonly t: number;
}
