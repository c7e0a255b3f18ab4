// Prints CI's closing line from vitest's JSON report. Nothing may be skipped there, so a skip counts as a failure.
import { readFileSync } from 'node:fs';

const report = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const tests = report.testResults.flatMap(file => file.assertionResults);
const passed = tests.filter(test => test.status === 'passed').length;
const brokenFiles = report.testResults.filter(
  file => file.status === 'failed' && !file.assertionResults.some(test => test.status === 'failed'),
);
const failed = tests.length - passed + brokenFiles.length;

for (const test of tests.filter(({ status }) => status !== 'passed')) console.log(`${test.status}: ${test.fullName}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
