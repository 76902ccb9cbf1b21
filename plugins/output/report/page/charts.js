// Which charts a table makes: what runs along them, what becomes a line, and what becomes a panel.

/** A table with just these columns draws them in one panel. */
const COMPARED = [
  ['observed', 'fitted'], ['observed', 'fitted', 'poisson'], ['value', 'poisson'], ['share', 'poisson'],
  ['coherence', 'partial']
];

/**
 * @typedef {{name: string, index: number, values: Key[]}} Dimension a sweep or a key, and its place in a row's names
 * @typedef {{name: string, y: string, low?: string, high?: string}} Line with the columns that it draws
 * @typedef {{yLabel: string, lines: Line[], band?: string}} Plot
 * @typedef {{title: string, look: Look, band: string, data: Datum[]}} ChartPanel
 */

/** @param {Tabled} result @returns {Dimension[]} */
function dimensionsOf({sweeps, table}) {
  return [...sweeps, ...table.keys].map(
      (name, index) => ({name, index, values: [...new Set(table.rows.map(({names}) => names[index]))]}));
}

/**
 * The dimension that a chart follows: numbers if there are any, or else a sweep of names.
 * @param {Tabled} result @param {Dimension[]} dimensions
 */
function directionOf({table, sweeps}, dimensions) {
  if (table.chart?.along) return dimensions.find(({name}) => name === table.chart?.along);
  const longest = [...dimensions].sort((a, b) => b.values.length - a.values.length);
  const numeric = longest.filter(({values}) => values.length > 1 && values.every((value) => typeof value === 'number'));
  const keys = numeric.filter(({name}) => table.keys.includes(name));
  // Joined curves, chains and the like are numbered; a grid of two keys has no direction.
  const few = (/** @type {Dimension} */ {values}) => values.length <= MOST_PANELS && values.every(Number.isInteger);
  if (keys.slice(1).some((key) => !few(key))) return undefined;
  return keys[0] ?? numeric[0] ??
      longest.find(
          ({name, values}) => sweeps.includes(name) && values.length > (table.chart ? 1 : 3) && values.length <= 40);
}

/**
 * The columns that table.summarise makes of each column: its name, and theirs.
 * @param {TableSummary} table
 */
function summarisedIn({columns}) {
  const stems = grouped(columns, (name) => name.match(/^(.*)_(mean|sd|q[\d.]+)$/)?.[1] ?? '');
  return [...stems].every(([stem, names]) => stem && names[0] === `${stem}_mean` && names[1] === `${stem}_sd`) ?
      [...stems] :
      [];
}

/** @param {Tabled} result @returns {Plot[]} */
function plotsOf(result) {
  const {chart, columns, rows} = result.table;
  const line = (/** @type {string} */ name) => ({name: chart ? name : spaced(name), y: name});
  const limits = {low: 'lower', high: 'upper'};
  if (chart)
    return [{yLabel: chart.yLabel || (columns.length === 2 ? columns[1] : 'value'), lines: columns.slice(1).map(line)}];
  if (isFit(result)) return [{yLabel: 'estimate', band: 'the 95% interval', lines: [{...line('estimate'), ...limits}]}];
  if (isEnvelope(result)) {
    return [{
      yLabel: valueLabel(result),
      band: 'the envelope of the simulations',
      lines: [line('observed'), {name: 'mean of the simulations', y: 'central', ...limits}]
    }];
  }
  if (COMPARED.some((names) => names.join() === columns.join())) {
    const lines = columns.map((y) => ({y, name: {value: 'observed', share: 'observed', poisson: 'Poisson'}[y] ?? y}));
    return [{yLabel: {coherence: 'squared coherence', share: 'share'}[columns[0]] ?? valueLabel(result), lines}];
  }
  const summarised = summarisedIn(result.table).filter(([stem]) => !isAside(result, stem));
  /** @type {Plot[]} */
  const plots = summarised.length === 0 ?
      columns.map((name) => ({yLabel: columnLabel(result, name), lines: [line(name)]})) :
      summarised.map(([stem, [mean, , ...quantiles]]) => {
        const ends = quantiles.length > 1 ? [quantiles[0], quantiles[quantiles.length - 1]] : [];
        return {
          yLabel: columnLabel(result, stem),
          lines: [{name: 'mean', y: mean, low: ends[0], high: ends[1]}],
          band: ends.length > 0 ?
              `the ${ends.map((name) => `${name.slice(stem.length + 2)}%`).join(' to ')} quantiles round the mean` :
              ''
        };
      });
  const varying = plots.filter(
      ({lines}) => rows.some((row) => meanOf(result, row, lines[0].y) !== meanOf(result, rows[0], lines[0].y)));
  return varying.length > 0 ? varying : plots;
}

/**
 * Whether a summarised column is no finding: the horizontal axis of a chart, or the interval of a fit.
 * @param {Tabled} result @param {string} stem
 */
const isAside = (result, stem) => (stem === 'x' && !hasColumns(result, 'y_mean')) ||
    (hasColumns(result, 'estimate_mean') && ['std_error', 'lower', 'upper'].includes(stem));

/**
 * Wilson's 95% score interval for a share of n trials.
 * @param {number} share @param {number} n
 */
function wilsonInterval(share, n) {
  const extra = 1.96 ** 2 / n;
  const half = Math.sqrt(extra * share * (1 - share) + extra ** 2 / 4);
  return {low: (share + extra / 2 - half) / (1 + extra), high: (share + extra / 2 + half) / (1 + extra)};
}

/**
 * Whether the lines are means of 0 and 1, for which a standard deviation says nothing.
 * @param {Tabled} result @param {Line[]} lines
 */
const areShares = (result, lines) =>
    isAveraged(result) && lines.every(({y}) => result.table.binary[result.table.columns.indexOf(y)]);

/** @param {Tabled} result @param {Row} row @param {Line} line @param {boolean} share */
function heightsOf(result, row, line, share) {
  const [y, low, high] = [line.y, line.low, line.high].map((column) => meanOf(result, row, column ?? ''));
  const column = result.table.columns.indexOf(line.y);
  const spread = row.spreads[column];
  if (!isEnvelope(result)) {
    if (y !== null && share) return {y, ...wilsonInterval(y, row.counts?.[column] ?? result.table.repeats.most)};
    if (y === null || spread === null) return {y, low, high};
    return {y, low: Math.max(y - spread, result.table.signed[column] ? -Infinity : 0), high: y + spread};
  }
  const [lower, upper] = [meanOf(result, row, 'lower') ?? -Infinity, meanOf(result, row, 'upper') ?? Infinity];
  return {
    y,
    low,
    high,
    outside: !isAveraged(result) && y !== null && line.y === 'observed' && (y < lower || y > upper)
  };
}

/**
 * The summary of a row, where the curves of several are joined and numbered.
 * @param {Tabled} result @param {Dimension} dimension @param {Row} row
 */
function definitionOf(result, {name, index, values}, {names}) {
  const joined = name === 'curve' ? summariesOf(stepNamed(result.step)) : [];
  return joined.length === values.length ? joined[values.indexOf(names[index])] : undefined;
}

/** @param {Tabled} result @param {Dimension[]} dimensions @param {Row} row */
function joinedLabel(result, dimensions, row) {
  const definition = dimensions.map((dimension) => definitionOf(result, dimension, row)).find(Boolean);
  return definition && isEnvelope(result) ? curveLabel(definition, stepNamed(result.step)) : undefined;
}

/** @param {Tabled} result @param {Dimension} dimension @param {Row} row */
function placeOn(result, dimension, row) {
  const [{name, index}, {names}] = [dimension, row];
  // The unit of a parameter need not be that of a formula of it.
  if (name === 'parameter')
    return result.table.chart ? spaced(keyText(names[index])) : parameterLabel(result, names[index]);
  const definition = definitionOf(result, dimension, row);
  if (definition) return axisTitle(definition.name);
  return result.sweeps.includes(name) ? settingOf([name], [names[index]]) : `${spaced(name)} ${keyText(names[index])}`;
}

/**
 * None if the table has nothing to draw along.
 * @param {Tabled} result @returns {ChartPanel[]}
 */
function chartPanelsOf(result) {
  const {chart, rows} = result.table;
  const dimensions = dimensionsOf(result);
  const along = directionOf(result, dimensions);
  if (!along) return [];
  const rest = dimensions.filter((other) => other !== along && (other.values.length > 1 || other.name === 'parameter'));
  const xs = along.values.map(Number);
  const [first, middle, last] = [xs[0], xs[xs.length >> 1], xs[xs.length - 1]];
  const logX = xs.length >= 4 && xs.length <= 30 && first > 0 && last / first >= 16 && middle < last / 3;
  const xLabel = columnLabel(result, along.name);
  const plots = plotsOf(result);
  return plots
      .flatMap(({yLabel, lines, band}) => {
        // With one line, a short sweep, or a sampler's chains, become its colours. Whatever else varies gets panels.
        const coloured = rest.find(
            ({name, values}) =>
                lines.length === 1 && [...result.sweeps, 'chain'].includes(name) && values.length <= PALETTE.length);
        // Keys come first, so that "east; k = 4" is not read as a list of the values of k.
        const split =
            rest.filter((other) => other !== coloured)
                .sort((a, b) => Number(result.sweeps.includes(a.name)) - Number(result.sweeps.includes(b.name)));
        const shares = areShares(result, lines);
        const spread = shares ? 'the 95% interval of each share' : 'one standard deviation either side';
        const look = {xLabel, logX, ...chart, yLabel, envelope: isEnvelope(result), solid: coloured?.name === 'chain'};
        const groups = grouped(rows, (row) => JSON.stringify(split.map(({index}) => row.names[index])));
        return [...groups.values()].map(
            (group) => ({
              title:
                  [plots.length > 1 && capitalised(yLabel), ...split.map((other) => placeOn(result, other, group[0]))]
                      .filter(Boolean)
                      .join('; '),
              look: {...look, yLabel: joinedLabel(result, dimensions, group[0]) ?? yLabel},
              band: isAveraged(result) && !look.envelope ? spread : band ?? '',
              data: group.flatMap((row) => lines.map((line) => ({
                                                       x: chart ? row.means[0] : row.names[along.index],
                                                       line: coloured ? placeOn(result, coloured, row) : line.name,
                                                       ...heightsOf(result, row, line, shares),
                                                     }))),
            }));
      })
      .filter(({data}) => data.some(({x, y}) => x !== null && y !== null));
}

/**
 * A label that is only a unit cannot be the subject of a sentence.
 * @param {string} label
 */
const quantityOf = (label) => /^(kilo)?met(re|er)s$|^k?m$|^feet$/.test(label) ? `the value in ${label}` : label;

/** @param {Tabled} result */
function chartFigure(result) {
  const panels = chartPanelsOf(result);
  if (panels.length === 0) return null;
  const {look, band, data} = panels[0];
  const named = data.some(({x}) => typeof x === 'string');
  const yLabels = [...new Set(panels.map((each) => quantityOf(each.look.yLabel)))];
  const definitions = result.table.keys.includes('r') && !result.table.chart ? summariesOf(stepNamed(result.step)) : [];
  const cut = isAveraged(result) && !look.envelope && band.includes('deviation') &&
      panels.some((each) => each.data.some(({y, low, high}) => low === 0 && Number(high) > 2 * Number(y)));
  const caption = sentences(
      `${capitalised(listed(yLabels, 4))} ${named ? 'for each' : 'against'} ${look.xLabel}.`,
      ...new Set(definitions.map(({summary}) => summary)),
      isAveraged(result) && `Mean of ${counted(result.table.repeats, 'repeat')}.`,
      band && `${named ? 'Bars' : 'Bands'} show ${band}${cut ? ', cut off at 0' : ''}.`,
      look.envelope && !isAveraged(result) &&
          (panels.some((each) => each.data.some(({outside}) => outside)) ?
               'Orange dots mark where the observed curve leaves it.' :
               !result.table.partial && 'The observed curve stays within it.'),
      (look.logX || look.logY) &&
          (look.logX && look.logY ? 'Both axes are logarithmic.' :
                                    `The ${look.logX ? 'horizontal' : 'vertical'} axis is logarithmic.`));
  return figure(
      result, panels.map((each) => ({
                           title: each.title,
                           specification: (width) => named ? dotChart(...withBareNames(each.data, each.look), width) :
                                                             lineChart(each.data, each.look, width),
                         })),
      caption);
}

/**
 * For many rows without names, such as a posterior sample.
 * @param {Tabled} result
 */
function histogramFigure(result) {
  const {keys, columns, rows, chart} = result.table;
  if (chart || keys.length + result.sweeps.length > 0 || rows.length < 50 || isAveraged(result)) return null;
  const pictures = columns.flatMap((name, i) => {
    const numbers = rows.flatMap(({means}) => means[i] ?? []);
    const specification = (/** @type {number} */ width) => histogram(numbers, columnLabel(result, name), width);
    return new Set(numbers).size > 1 ? [{title: spaced(name), specification}] : [];
  });
  return figure(result, pictures, `The distribution of each column over ${counted(rows.length, 'row')}.`);
}
