/** Remembers `compute` for each number of degrees of freedom, which changes only when readings go missing. */
export function perDegrees<Value>(compute: (degrees: number) => Value): (degrees: number) => Value {
  const known: Value[] = [];
  return degrees => {
    known[degrees] ??= compute(Math.max(1, degrees));
    return known[degrees];
  };
}
