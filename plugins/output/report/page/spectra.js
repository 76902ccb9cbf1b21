// Spectra as images, and dependence between types as a graph.

/** @param {Array<number|string>} values one for each of the result's sweeps @returns {string} */
function sweepTitle(result, values) {
  return result.sweeps.map((name, i) => `${name} = ${values[i]}`).join('; ');
}

function surfaceSpecification({x, y, values}, width) {
  // A periodogram scatters down to 0, so the lowest twentieth shares one colour.
  const sorted = values.filter((value) => value > 0).sort((a, b) => a - b);
  const domain = sorted.length > 0 ? [sorted[Math.floor(sorted.length / 20)], sorted.at(-1)] : [1, 10];
  const blocks = values.map((value, i) => {
    const [left, bottom] = [x.start + i % x.blocks * x.width, y.start + Math.floor(i / x.blocks) * y.width];
    return {value, shade: Math.max(value, domain[0]), left, bottom, right: left + x.width, top: bottom + y.width};
  }).filter(({value}) => value !== null);
  const scale = (name, axis, range) =>
      ({name, domain: [axis.start, axis.start + axis.blocks * axis.width], range, zero: false, round: true});
  const side = Math.min(width - 70, 400);
  return {
    width: side, height: side, padding: 4, background: 'white', data: [{name: 'blocks', values: blocks}],
    scales: [scale('x', x, 'width'), scale('y', y, 'height'),
             {name: 'shade', type: 'log', domain, range: {scheme: 'viridis'}, clamp: true}],
    axes: [{orient: 'bottom', scale: 'x', title: 'wx', tickCount: 5}, {orient: 'left', scale: 'y', title: 'wy', tickCount: 5}],
    legends: [{fill: 'shade', title: 'spectrum', direction: 'horizontal', format: '.2~g', tickCount: 3, gradientLength: side}],
    marks: [{type: 'rect', name: 'spectrum', from: {data: 'blocks'}, encode: {update: {
      x: {scale: 'x', field: 'left'}, x2: {scale: 'x', field: 'right'},
      y: {scale: 'y', field: 'bottom'}, y2: {scale: 'y', field: 'top'}, fill: {scale: 'shade', field: 'shade'},
      tooltip: {signal: "format(datum.value, '.4~g')"},
    }}}],
  };
}

/** The images of a result that is a spectrum; otherwise none. */
function surfacesOf(result) {
  const figures = (result.table.surfaces ?? []).map((surface) => {
    const {x, y} = surface;
    const caption = [
      'The frequency 0 is in the middle, and the colours are logarithmic.',
      x.pooled * y.pooled > 1 && `Each block is the mean of ${x.pooled} by ${y.pooled} frequencies.`,
      result.repeats > 1 && `Mean of ${counted(result.repeats, 'repeat')}.`,
    ].filter(Boolean).join(' ');
    return figure({title: sweepTitle(result, surface.sweeps), caption, file: result.step}, (width) => surfaceSpecification(surface, width));
  });
  return figures.length > 0 ? [element('div.panels.wide', ...figures)] : [];
}

/** @param {Array<{from: string, to: string, partial: number, edge: number, sign: number}>} pairs */
function graphSpecification(pairs, width) {
  const types = [...new Set(pairs.flatMap(({from, to}) => [from, to]))];
  const radius = Math.min(width / 2 - 85, 60 + 14 * types.length);
  const nodes = types.map((name, i) => {
    const [across, down] = [Math.sin(2 * Math.PI * i / types.length), -Math.cos(2 * Math.PI * i / types.length)];
    return {name, x: width / 2 + radius * across, y: radius + 28 + radius * down, dx: 13 * across, dy: 16 * down,
            align: Math.abs(across) < 0.1 ? 'center' : across > 0 ? 'left' : 'right'};
  });
  const edges = pairs.filter(({edge, partial, chance}) => edge >= 0.5 || partial > chance).map((pair) => {
    const [a, b] = [pair.from, pair.to].map((name) => nodes[types.indexOf(name)]);
    // Off the middle, where the diameters cross.
    return {x: a.x, y: a.y, x2: b.x, y2: b.y, labelX: 0.6 * a.x + 0.4 * b.x, labelY: 0.6 * a.y + 0.4 * b.y,
            text: readable(pair.partial, 2), width: 2 + 8 * pair.partial, opacity: pair.edge >= 0.5 ? 1 : 0.3,
            kind: pair.sign < 0 ? 'avoid each other' : 'go together'};
  });
  const fields = (...names) => Object.fromEntries(names.map((field) => [field, {field}]));
  const label = {x: {field: 'labelX'}, y: {field: 'labelY'}, text: {field: 'text'}, align: {value: 'center'}, baseline: {value: 'middle'}};
  const kinds = ['go together', 'avoid each other'];
  return {
    width, height: 2 * radius + 56, background: 'white', autosize: {type: 'fit-x', contains: 'padding'},
    data: [{name: 'nodes', values: nodes}, {name: 'edges', values: edges}, {name: 'labelled', values: edges.length <= 30 ? edges : []}],
    scales: [{name: 'colour', type: 'ordinal', domain: kinds, range: PALETTE},
             {name: 'dash', type: 'ordinal', domain: kinds, range: [[1, 0], [7, 4]]}],
    legends: [{stroke: 'colour', strokeDash: 'dash', symbolType: 'stroke', symbolSize: 500, direction: 'horizontal'}],
    marks: [
      {type: 'rule', name: 'edge', from: {data: 'edges'}, encode: {update: {
        ...fields('x', 'y', 'x2', 'y2', 'opacity'), strokeWidth: {field: 'width'},
        stroke: {scale: 'colour', field: 'kind'}, strokeDash: {scale: 'dash', field: 'kind'},
      }}},
      {type: 'text', from: {data: 'labelled'}, encode: {update: {...label, stroke: {value: 'white'}, strokeWidth: {value: 6}}}},
      {type: 'text', from: {data: 'labelled'}, encode: {update: label}},
      {type: 'symbol', name: 'type', from: {data: 'nodes'}, encode: {update: {...fields('x', 'y'), size: {value: 170}, fill: {value: '#1c2430'}}}},
      {type: 'text', from: {data: 'nodes'}, encode: {update: {
        ...fields('x', 'y', 'dx', 'dy', 'align'), text: {field: 'name'}, baseline: {value: 'middle'}, fontSize: {value: 13}, limit: {value: 72},
      }}},
    ],
  };
}

/** The graphs of a result that lists pairs of types with their edges; otherwise none. */
function graphsOf(result) {
  const {table, sweeps} = result;
  if (table.keys.join() !== 'from,to' || !['partial', 'edge'].every((name) => table.columns.includes(name))) return [];
  if (table.rows_in_first > table.rows.length) return [];
  const graphs = new Map();
  for (const [names, means] of table.rows) {
    const title = sweepTitle(result, names);
    if (!graphs.has(title)) graphs.set(title, []);
    graphs.get(title).push({from: names[sweeps.length], to: names[sweeps.length + 1],
                            ...Object.fromEntries(table.columns.map((name, i) => [name, means[i]]))});
  }
  const figures = [...graphs].slice(0, MOST_PANELS).map(([title, pairs]) => {
    const caption = [
      pairs.some(({edge}) => edge >= 0.5) ? 'Each edge shows the largest squared partial coherence.' : 'No pair passes the threshold.',
      pairs[0].chance && `Chance alone reaches ${readable(pairs[0].chance, 2)}.`,
      pairs.some(({edge, partial, chance}) => edge < 0.5 && partial > chance) && 'Faint lines pass that, but not the threshold.',
      result.repeats > 1 && !table.first_only && `Edges found in at least half of ${counted(result.repeats, 'repeat')}.`,
    ].filter(Boolean).join(' ');
    return figure({title, caption, file: result.step}, (width) => graphSpecification(pairs, width));
  });
  return [element('div.panels.wide', ...figures)];
}
