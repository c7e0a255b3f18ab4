/**
 * One step of Page's CUSUM on a log-likelihood ratio. The sum stops at twice its limit, so that an alarm
 * clears as soon after a long attack as after a short one.
 */
export function cappedSum(sum: number, evidence: number, limit: number): number {
  return Math.min(2 * limit, Math.max(0, sum + evidence));
}
