/** The ziggurat of Marsaglia and Tsang (2000): layers of equal area that cover the Gaussian density. */
export const LAYERS = 256;

/** Where the base layer ends and the tail begins. */
export const TAIL_START = 3.654152885361009;

const LAYER_AREA = 0.004928673233974658;

export function bell(x: number): number {
  return Math.exp(-0.5 * x * x);
}

function layerEdges(): Float64Array {
  const edges = new Float64Array(LAYERS + 1);
  edges[0] = LAYER_AREA / bell(TAIL_START);
  edges[1] = TAIL_START;
  for (let i = 2; i < LAYERS; i++) edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + bell(edges[i - 1])));
  return edges;
}

/** Each layer's half-width, from the base up, and then 0. */
export const EDGES: Float64Array = /* @__PURE__ */ layerEdges();
