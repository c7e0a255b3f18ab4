#!/usr/bin/env node
// A static import would be merged into this module, and a command that needs it would wait for the await below for ever.
const { runProgram } = await import('./program.js');

await runProgram(process.argv.slice(2));
