/**
 * The one tolerance of the set methods, always applied outward: in each coordinate a set is taken to be wider by this
 * share of its reach from zero, `|centre| + half-width`. It is some hundreds of roundings in double precision.
 */
export const SET_ROUNDING = 1e-13;

/** Below this, doubles start to lose digits, so that no share of a number covers its rounding. */
export const LEAST_WIDTH = 1e-290;
