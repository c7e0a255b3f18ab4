// Three boilers report over MQTT, and one graph for each finds the sensor that lies. The broker is embedded.
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Aedes } from 'aedes';
import { chiSquare, incidents, kalmanFilter, perPlant, Random, toFrames } from 'residua';
import { fromMqtt, toMqtt } from 'residua/mqtt';
import { lastValueFrom, map, mergeMap, pipe, range, take, tap } from 'rxjs';

const broker = await Aedes.createBroker();
const server = createServer({ noDelay: true }, broker.handle).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`;

// The field: each boiler has three thermometers, and the second one of "south" reads high for a while.
const boilers = ['north', 'south', 'west'];
const random = new Random(1);
const field = range(0, 100).pipe(
  mergeMap(second =>
    boilers.map(name => {
      const lie = name === 'south' && second >= 60 && second < 70 ? 2 : 0;
      return { name, time: 1000 * second, celsius: [0, lie, 0].map(error => 80 + error + 0.2 * random.gaussian()) };
    }),
  ),
  toMqtt(url, { topic: ({ name }) => `boilers/${name}` }),
);

// The watcher: the three should agree on one temperature, which changes slowly.
type Report = { time: number; celsius: number[] };
const model = { A: [[1]], C: [[1], [1], [1]], W: 1e-4, V: 0.04 };
const boiler = pipe(
  toFrames(({ time, celsius }: Report) => ({ t: time, y: celsius })),
  kalmanFilter(model, { initial: { mean: [80], covariance: 1 } }),
  chiSquare({ falseAlarmRate: 1e-6 }),
  incidents(),
);
const watcher = fromMqtt<Report>(url, { topic: 'boilers/+', onStatus: () => field.subscribe() }).pipe(
  take(100 * boilers.length),
  map(({ value, wildcards: [plant] }) => ({ ...value, plant })),
  perPlant(boiler),
  tap(({ plant, status, start, end, suspects }) =>
    console.log(`${plant}: ${status}, steps ${start.k} to ${end.k}, thermometer ${suspects[0] + 1}`),
  ),
);

await lastValueFrom(watcher);
server.close();
broker.close();
