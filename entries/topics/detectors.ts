export { type ChiSquareOptions, chiSquare, type Tested } from '@residua/detectors';
