// Curves and sweeps as lines with their spread.

const MOST_PANELS = 24;

/** A table with just these columns draws them in one panel. */
const COMPARED = [['observed', 'fitted'], ['observed', 'fitted', 'poisson'], ['value', 'poisson'], ['coherence', 'partial']];

/**
 * @param {Array<{x: number, y: number, low: ?number, high: ?number, line: string, outside: ?boolean}>} all
 * @param {{xLabel: string, yLabel: string, logX: boolean, logY: boolean}} look
 */
function lineSpecification(all, look, width) {
  const shown = (value, log) => value !== null && (!log || value > 0);
  const values = all.filter((p) => shown(p.x, look.logX) && shown(p.y, look.logY))
      .map((p) => ({...p, low: shown(p.low, look.logY) ? p.low : p.y, high: p.high ?? p.y}))
      .sort((a, b) => a.x - b.x);
  const lines = [...new Set(all.map((p) => p.line))];
  const xs = [...new Set(values.map((p) => p.x))];
  const place = {x: {scale: 'x', field: 'x'}, y: {scale: 'y', field: 'y'}};
  const colour = {scale: 'colour', field: 'line'};
  const scale = (name, log, fields, range) =>
      ({name, type: log ? 'log' : 'linear', domain: {data: 'values', fields}, range, zero: false, padding: 6});
  const xTicks = look.logX && xs.length <= 9 ? {values: xs} : {tickCount: 6};
  const dots = values.length <= 40 * lines.length ? 'values' : 'outside';
  return {
    width, height: Math.min(340, Math.max(250, width * 0.7)), padding: 4, background: 'white',
    autosize: {type: 'fit-x', contains: 'padding'},
    data: [{name: 'values', values}, {name: 'outside', values: values.filter((p) => p.outside)}],
    scales: [scale('x', look.logX, ['x'], 'width'), scale('y', look.logY, ['low', 'high', 'y'], 'height'),
             {name: 'colour', type: 'ordinal', domain: lines, range: PALETTE}],
    axes: [{orient: 'bottom', scale: 'x', title: look.xLabel, grid: true, format: ',.5~g', labelOverlap: true, ...xTicks},
           {orient: 'left', scale: 'y', title: look.yLabel, grid: true, format: ',.5~g', tickCount: 6}],
    legends: lines.length > 1 ? [{stroke: 'colour', symbolType: 'stroke', direction: 'horizontal', columns: width > 430 ? 2 : 1}] : [],
    marks: [
      {type: 'group', from: {facet: {name: 'one', data: 'values', groupby: 'line'}}, marks: [
        {type: 'area', name: 'spread', from: {data: 'one'}, encode: {update: {
          x: place.x, y: {scale: 'y', field: 'low'}, y2: {scale: 'y', field: 'high'}, fill: colour, fillOpacity: {value: 0.16},
        }}},
        {type: 'line', name: 'curve', from: {data: 'one'}, encode: {update: {...place, stroke: colour, strokeWidth: {value: 1.8}}}},
      ]},
      {type: 'symbol', from: {data: dots}, encode: {update: {
        ...place, size: {signal: 'datum.outside ? 50 : 26'}, fill: [{test: 'datum.outside', value: '#000'}, colour],
        tooltip: {signal: "datum.line + ': ' + format(datum.y, '.4~g') + ' at ' + format(datum.x, '.4~g')"},
      }}},
    ],
  };
}

/** The sweep or key that lines follow, as an index into a row's names; -1 if there is none. */
function direction(result, dimensions) {
  const {table} = result;
  if (table.chart?.along) return dimensions.findIndex(({name}) => name === table.chart.along);
  const usable = dimensions.filter(({values}) => values.length > 1 && values.every((v) => typeof v === 'number'));
  const keys = usable.filter(({name}) => table.keys.includes(name));
  if (keys.length > 1) return -1;
  return dimensions.indexOf(keys[0] ?? usable.sort((a, b) => b.values.length - a.values.length)[0]);
}

/** What to draw from each row: a list of panels, each with its lines. */
function plots(table) {
  const index = (name) => table.columns.indexOf(name);
  const line = (name) => ({name, y: index(name)});
  const others = (...names) => table.columns.filter((name) => !names.includes(name));
  if (table.chart) return [{yLabel: table.chart.yLabel, lines: others('x').map(line)}];
  if (index('estimate') >= 0) return [{yLabel: 'estimate', lines: [{...line('estimate'), low: index('lower'), high: index('upper')}]}];
  if (['observed', 'central', 'lower', 'upper'].every((name) => index(name) >= 0)) {
    const limits = {low: index('lower'), high: index('upper')};
    return [{yLabel: 'value', note: 'The band is the envelope; black dots mark where the observed curve leaves it.',
             lines: [{name: 'simulated', y: index('central'), ...limits}, {...line('observed'), limits}]}];
  }
  const together = COMPARED.find((names) => names.join() === table.columns.join());
  if (together) return [{yLabel: together.includes('partial') ? 'squared coherence' : 'value', lines: together.map(line)}];
  // The columns that table.summarise makes of one column belong in one panel.
  const summarised = table.columns.filter((name) => name.endsWith('_mean') && index(name.replace(/_mean$/, '_sd')) >= 0);
  if (summarised.length === 0) return table.columns.map((name) => ({yLabel: name, lines: [line(name)]}));
  return summarised.map((name) => {
    const stem = name.replace(/_mean$/, '');
    const quantiles = table.columns.filter((other) => other.startsWith(`${stem}_q`));
    return {yLabel: stem, note: quantiles.length > 1 ? `The mean, with a band from ${quantiles[0]} to ${quantiles.at(-1)}.` : '',
            lines: [{...line(name), low: index(quantiles[0]), high: index(quantiles.at(-1))}]};
  });
}

function pointOf(line, label, x, means, spreads) {
  const y = means[line.y];
  const spread = spreads[line.y];
  const point = {x, y, line: label, low: means[line.low] ?? null, high: means[line.high] ?? null};
  if (spread !== null) Object.assign(point, {low: y - spread, high: y + spread});
  if (line.limits) point.outside = y !== null && (y < means[line.limits.low] || y > means[line.limits.high]);
  return point;
}

/** The charts of a result; none if its table has nothing to draw along. */
function chartsOf(result) {
  const {table} = result;
  const dimensions = [...result.sweeps, ...table.keys]
      .map((name, i) => ({name, i, values: [...new Set(table.rows.map(([names]) => names[i]))]}));
  const along = direction(result, dimensions);
  if (along < 0) return [];
  const rest = dimensions.filter(({i, values}) => i !== along && values.length > 1);
  const xs = dimensions[along].values;
  const geometric = xs.length >= 4 && xs.length <= 30 && xs[0] > 0 && xs.at(-1) / xs[0] >= 16 &&
                    xs[xs.length >> 1] < xs.at(-1) / 3;
  const panels = new Map();
  for (const plot of plots(table)) {
    // With one line, a short sweep, or a sampler's chains, become its colours. Whatever else varies gets panels.
    const coloured = plot.lines.length === 1 ?
        rest.find(({name, values}) => [...result.sweeps, 'chain'].includes(name) && values.length <= PALETTE.length) : undefined;
    for (const [names, means, spreads] of table.rows) {
      const say = ({name, i}) => `${name} = ${names[i]}`;
      const title = rest.filter((dimension) => dimension !== coloured).map(say).join('; ');
      const id = JSON.stringify([plot.yLabel, title]);
      if (!panels.has(id)) panels.set(id, {title, plot, points: []});
      const x = table.chart ? means[0] : names[along];
      panels.get(id).points.push(...plot.lines.map((line) => pointOf(line, coloured ? say(coloured) : line.name, x, means, spreads)));
    }
  }
  const averaged = result.repeats > 1 && !table.first_only;
  const filled = [...panels.values()].filter(({points}) => points.some((p) => p.y !== null && p.x !== null));
  const figures = filled.slice(0, MOST_PANELS).map(({title, plot, points}) => {
    const look = {xLabel: dimensions[along].name, logX: geometric, ...table.chart, yLabel: plot.yLabel};
    const caption = averaged ? `Mean of ${counted(result.repeats, 'repeat')}, with a band of one standard deviation.` : plot.note ?? '';
    return figure({title, caption, file: result.step}, (width) => lineSpecification(points, look, width));
  });
  if (figures.length === 0) return [];
  return [element(figures.length <= 2 || figures.length === 4 ? 'div.panels.wide' : 'div.panels', ...figures),
          filled.length > MOST_PANELS && element('p.soft', `The first ${MOST_PANELS} of ${filled.length} panels.`)];
}
