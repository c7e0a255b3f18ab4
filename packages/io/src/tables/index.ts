export * from './bytes/file-error.js';
