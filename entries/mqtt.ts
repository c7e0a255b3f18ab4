export {
  type ConnectionOptions,
  type ConnectionStatus,
  type FromMqttOptions,
  fromMqtt,
  type MqttMessage,
  type ToMqttOptions,
  toMqtt,
} from '@residua/io';
