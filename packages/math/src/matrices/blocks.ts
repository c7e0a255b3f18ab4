import { Matrix } from 'ml-matrix';

/** Joins a grid of matrices. `0` is a zero block, sized by the others in its row and column. */
export function blockMatrix(grid: readonly (readonly (Matrix | 0)[])[]): Matrix {
  const heights = grid.map(row => Math.max(...row.map(block => (block === 0 ? 0 : block.rows))));
  const widths = grid[0].map((_, j) => Math.max(...grid.map(row => (row[j] === 0 ? 0 : row[j].columns))));
  const sum = (sides: number[], end = sides.length): number => sides.slice(0, end).reduce((a, b) => a + b, 0);
  const joined = new Matrix(sum(heights), sum(widths));
  grid.forEach((row, i) => {
    row.forEach((block, j) => {
      if (block !== 0 && !block.isEmpty()) joined.setSubMatrix(block, sum(heights, i), sum(widths, j));
    });
  });
  return joined;
}

export function blockDiagonal(blocks: readonly Matrix[]): Matrix {
  return blockMatrix(blocks.map((block, i) => blocks.map((_, j) => (i === j ? block : 0))));
}

/** The `rows` × `columns` block whose first entry is at `top`, `left`. It may be empty. */
export function block(M: Matrix, top: number, left: number, rows: number, columns: number): Matrix {
  if (rows === 0 || columns === 0) return new Matrix(rows, columns);
  return M.subMatrix(top, top + rows - 1, left, left + columns - 1);
}
