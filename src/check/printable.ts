/** Characters that a terminal may act on or hide. */
export const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/gu

/** Text that is safe to print: each such character but a line feed is a JSON escape. */
export function printable(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return text.replace(UNPRINTABLE, (one) =>
    one === '\n' ? one : one.split('').map(escape).join(''),
  )
}

/** Rows of cells, in columns that line up. */
export function tableOf(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replaceAll('\n', ' ')))
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]!.length))
  const widths = cells[0]!.map((_, column) => widthOf(column))
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}
