/** Set by `npm run test:deep`: fresh seeds, and a hundred times as many cases, or `RESIDUA_DEPTH` times. */
export const deep = Boolean(process.env.RESIDUA_DEEP);

const depth = deep ? Number(process.env.RESIDUA_DEPTH) || 100 : 1;

/** The number of cases for a property that runs `usual` of them in CI. */
export const runs = (usual: number): number => Math.ceil(depth * usual);
