// Results as tables.

const MOST_TABLE_ROWS = 300;

/** @param {string[]} header @param {Array<Array<string>>} rows @param {number} firstNumber @returns {HTMLElement} */
function tableElement(header, rows, firstNumber) {
  const row = (tag) => (cells) => element('tr', ...cells.map((cell, i) => element(i < firstNumber ? tag : `${tag}.number`, cell)));
  return element('div.scroll', element('table', element('thead', row('th')(header)), element('tbody', ...rows.map(row('td')))));
}

/** The numbers of a result, as mean ± standard deviation where it has repeats. */
function tableOf(result) {
  const {table} = result;
  const names = [...result.sweeps, ...table.keys];
  const rows = table.rows.slice(0, MOST_TABLE_ROWS).map(([keys, means, spreads]) => [
    ...keys.map((key) => readable(key, 6)),
    ...means.map((mean, i) => readable(mean) + (spreads[i] ? ` ± ${readable(spreads[i], 2)}` : '')),
  ]);
  const notes = [
    result.repeats > 1 && !table.first_only && `Mean ± standard deviation of ${counted(result.repeats, 'repeat')}.`,
    table.partial && table.surfaces && 'Only some of the rows; save the step to get them all.',
    table.rows.length > MOST_TABLE_ROWS && `The first ${MOST_TABLE_ROWS} rows.`,
  ];
  return [tableElement([...names, ...table.columns], rows, names.length), element('p.soft', notes.filter(Boolean).join(' '))];
}

/** Charts where there is something to draw along, with the numbers a click away. */
function findingsOf(result) {
  const pictures = [...surfacesOf(result), ...graphsOf(result)];
  const charts = pictures.length > 0 ? pictures : chartsOf(result);
  const notes = [
    result.cells < result.all_cells ? 'Only the first cell is shown; save this result to get them all.' :
                                      result.table.first_only && 'Only the first repeat is shown.',
    result.table.partial && !result.table.surfaces && 'The report holds only some of the rows; save the step to get them all.',
  ].filter(Boolean);
  const numbers = charts.length > 0 ? [element('details', element('summary', 'The numbers'), ...tableOf(result))] : tableOf(result);
  return [...charts, notes.length > 0 && element('p.soft', notes.join(' ')), ...numbers];
}
