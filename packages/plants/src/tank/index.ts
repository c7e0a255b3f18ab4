export * from './quadruple-tank.js';
