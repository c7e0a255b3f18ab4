/** Set by `npm run test:deep`: fresh seeds, and a hundred times as many cases. */
export const deep = Boolean(process.env.RESIDUA_DEEP);

/** The number of cases for a property that runs `usual` of them in CI. */
export const runs = (usual: number): number => (deep ? 100 * usual : usual);
