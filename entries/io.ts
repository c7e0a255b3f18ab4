export { fromTable, readTable, type TableData, type TableOptions, type TableRow, type TableSource } from '@residua/io';
