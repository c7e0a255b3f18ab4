export * from './set-membership.js';
