// Sums up a JSON report of vitest in one plain line.
import { readFileSync } from 'node:fs';

const report = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const hasFailed = ({ status }) => status === 'failed';
// A file that does not load, or whose set-up throws, has no failed test to count.
const brokenFiles = report.testResults.filter(
  (file) => hasFailed(file) && !file.assertionResults.some(hasFailed),
);
const failed = report.numFailedTests + brokenFiles.length;
const skipped = report.numPendingTests > 0 ? `, ${report.numPendingTests} skipped` : '';
console.log(`${report.numPassedTests} passed, ${failed} failed${skipped}`);
