export {
  type ConnectionStatus,
  type FromNatsOptions,
  fromNats,
  type NatsConnectionOptions,
  type NatsMessage,
  type PartitionStatus,
  runWorker,
  type ToNatsOptions,
  toNats,
  type WorkerOptions,
  type WorkerStatus,
} from '@residua/io';
