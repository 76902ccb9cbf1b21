// Maps: regions shaded by count, points, and fields.

/**
 * A colour scale for values, logarithmic if a few dwarf the rest.
 * @param {Array<?number>} values @param {boolean} counts
 * @returns {{scale: Object, colour: function(number): string}}
 */
function shading(values, counts) {
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
  const positive = sorted.filter((value) => value > 0);
  const skewed = !counts && sorted[0] >= 0 && positive.at(-1) > 30 * positive[positive.length >> 1];
  const low = counts ? 0 : skewed ? positive[Math.floor(positive.length / 50)] : sorted[0];
  const high = sorted.at(-1) > low ? sorted.at(-1) : low + 1;
  const warp = skewed ? Math.log : (value) => value;
  const scheme = counts ? 'blues' : 'viridis';
  return {
    scale: {name: 'shade', type: skewed ? 'log' : 'linear', domain: [low, high], range: {scheme}, zero: false, clamp: true},
    colour: (value) => vega.scheme(scheme)((warp(Math.max(value, low)) - warp(low)) / (warp(high) - warp(low))),
  };
}

/** @param {{columns: number, rows: number, values: Array<?number>}} image @returns {HTMLCanvasElement} */
function paint(image, colour) {
  const canvas = Object.assign(document.createElement('canvas'), {width: image.columns, height: image.rows});
  const context = canvas.getContext('2d');
  image.values.forEach((value, i) => {
    if (value === null) return;
    context.fillStyle = colour(value);
    context.fillRect(i % image.columns, Math.floor(i / image.columns), 1, 1);
  });
  return canvas;
}

/** The signals that let a reader zoom with Ctrl and the wheel or a double click, and drag. */
function zoomSignals(pixelsPerUnit) {
  const factor = "event.type === 'wheel' ? pow(1.003, -event.deltaY) : event.shiftKey || zoom >= 16 ? 0 : 2";
  const shift = (axis, size) => ({
    name: `shift_${axis}`,
    value: 0,
    on: [
      {events: {signal: 'change'},
       update: `clamp(change.${axis} - (change.${axis} - shift_${axis}) * change.to / change.from, ${size} * (1 - change.to), 0)`},
      {events: '[mousedown, window:mouseup] > window:mousemove!',
       update: `clamp(shift_${axis} + event.movement${axis.toUpperCase()}, ${size} * (1 - zoom), 0)`},
    ],
  });
  return [
    {name: 'zoom', value: 1, on: [{events: {signal: 'change'}, update: 'change.to'}]},
    {name: 'change', react: false,
     on: [{events: 'wheel![event.ctrlKey], dblclick!',
           update: `{x: x(), y: y(), from: zoom, to: clamp(zoom * (${factor}), 1, 16)}`}]},
    shift('x', 'width'),
    shift('y', 'height'),
    {name: 'unit', update: `zoom * ${pixelsPerUnit}`},
  ];
}

/** A bar of a round length, below the map. */
function scaleBar(sheet) {
  const raw = `width / 4 / unit / ${sheet.scale}`;
  const power = `pow(10, floor(log(${raw}) / LN10))`;
  const units = {'metre': 'm', 'Meter': 'm', 'US survey foot': 'US ft', 'foot': 'ft', '': 'units'};
  const unit = JSON.stringify(` ${units[sheet.unit] ?? sheet.unit}`);
  const plain = `format(bar, ',~r') + ${unit}`;
  const end = `bar * unit * ${sheet.scale}`;
  return {
    signal: {name: 'bar', update: `${power} * (${raw} / ${power} >= 5 ? 5 : ${raw} / ${power} >= 2 ? 2 : 1)`},
    marks: [
      {type: 'rule', encode: {update: {x: {value: 0}, x2: {signal: end}, y: {signal: 'height + 12'}, strokeWidth: {value: 2}}}},
      {type: 'text', encode: {update: {
        x: {signal: `${end} + 6`}, y: {signal: 'height + 16'}, fontSize: {value: 11},
        text: {signal: units[sheet.unit] === 'm' ? `bar >= 1000 ? format(bar / 1000, ',~r') + ' km' : ${plain}` : plain},
      }}},
    ],
  };
}

function outlineMark(sheet, map, shaded) {
  const shade = [{test: 'datum.count === null', value: '#c9c9c9'}, {scale: 'shade', field: 'count'}];
  const coloured = shaded && map.counts;
  const crowded = sheet.paths.length > 500;
  const update = {
    path: {field: 'path'}, x: {signal: 'shift_x'}, y: {signal: 'shift_y'}, scaleX: {signal: 'unit'}, scaleY: {signal: 'unit'},
    stroke: sheet.lines && coloured ? shade : {value: shaded && map.image ? '#ffffffb0' : '#8b96a5'},
    strokeWidth: {value: sheet.lines ? (coloured ? 2 : 1) : crowded ? 0.25 : 0.7},
    strokeJoin: {value: 'round'},
  };
  if (!sheet.lines && !(shaded && map.image)) update.fill = coloured ? shade : {value: '#f5f7f9'};
  if (sheet.names) update.tooltip = {field: 'tooltip'};
  return {type: 'path', name: 'outlines', from: {data: 'shapes'}, clip: true, encode: {update}};
}

/** @param {boolean} shaded shows the counts or the field, and otherwise the points */
function mapSpecification(sheet, map, shaded, available) {
  const pixelsPerUnit = Math.min((available - 12) / sheet.width, 560 / sheet.height);
  const bar = scaleBar(sheet);
  const shapes = sheet.paths.map((path, i) => {
    const count = map.counts?.[i];
    const tooltip = `${sheet.names?.[i]}${map.counts ? `: ${count === null ? 'not known exactly' : readable(count)}` : ''}`;
    return {path, count, tooltip};
  });
  const specification = {
    width: sheet.width * pixelsPerUnit, height: sheet.height * pixelsPerUnit, padding: 4, background: 'white',
    signals: [...zoomSignals(pixelsPerUnit), bar.signal],
    data: [{name: 'shapes', values: shapes}], scales: [], legends: [],
    marks: [outlineMark(sheet, map, shaded), ...bar.marks],
  };
  if (shaded) {
    const {scale, colour} = shading(map.counts ?? map.image.values, map.shading === 'count');
    const whole = map.shading === 'count' ? {tickMinStep: 1, format: ',d'} : {format: '.3~g'};
    specification.scales.push(scale);
    specification.legends.push(
        {fill: 'shade', type: 'gradient', direction: 'horizontal', title: map.shading, offset: 26, tickCount: 4, ...whole});
    if (map.image) {
      specification.marks.unshift({type: 'image', clip: true, encode: {update: {
        url: {value: paint(map.image, colour).toDataURL()}, x: {signal: 'shift_x'}, y: {signal: 'shift_y'},
        width: {signal: 'width * zoom'}, height: {signal: 'height * zoom'}, smooth: {value: false}, aspect: {value: false},
      }}});
    }
  } else if (map.points) {
    addPoints(specification, map.points);
  }
  return specification;
}

function addPoints(specification, {xy, mark}) {
  const values = Array.from({length: xy.length / 2},
                            (_, i) => ({x: xy[2 * i], y: xy[2 * i + 1], mark: mark?.labels[mark.codes[i]] ?? '(none)'}));
  specification.data.push({name: 'places', values});
  specification.marks.push({type: 'symbol', name: 'points', from: {data: 'places'}, clip: true, interactive: false, encode: {update: {
    x: {signal: 'shift_x + unit * datum.x'}, y: {signal: 'shift_y + unit * datum.y'},
    size: {signal: `${Math.min(22, Math.max(4, 9000 / values.length))} * sqrt(zoom)`},
    fill: mark ? {scale: 'marks', field: 'mark'} : {value: '#b3271e'}, fillOpacity: {value: 0.8},
  }}});
  if (!mark) return;
  specification.scales.push({name: 'marks', type: 'ordinal', domain: {data: 'places', field: 'mark', sort: true}, range: PALETTE});
  specification.legends.push({fill: 'marks', title: mark.name, direction: 'horizontal', columns: 4, offset: 26});
}

/** The figures of one cell: its shading beside its points. */
function mapPanels(sheet, map, file) {
  const panels = [];
  const add = (title, caption, shaded) =>
      panels.push(figure({title, caption, file}, (width) => mapSpecification(sheet, map, shaded, width)));
  const system = `Coordinates: ${sheet.system}.`;
  if (map.shading === 'count') {
    const vague = map.counts?.includes(null) ? ' Grey ones are not known exactly.' : '';
    const sampled = map.image ? ', drawn as an image' : '';
    add('Counts', `${counted(sheet.regions, 'region')}${sampled}.${vague} ${system}`, true);
  } else if (map.shading) {
    add('', `The field on a grid of ${map.image.columns} by ${map.image.rows}. ${system}`, true);
  }
  if (map.points) {
    const {total, xy, simulated} = map.points;
    const amount = xy.length / 2 < total ? `A sample of ${readable(xy.length / 2)} of the ${counted(total, 'point')}` :
                                           counted(total, 'point');
    add(simulated ? 'Simulated points' : 'Observed points', `${amount}. Double-click to zoom.`, false);
  }
  if (panels.length === 0) add('', `${sheet.regions ? `${counted(sheet.regions, 'region')}. ` : ''}${system}`, false);
  return panels;
}

/** The maps of a result, with a way to step through the cells that were kept. */
function mapsOf(result, sheets) {
  const panels = element('div.panels.wide');
  const choice = element('select', ...result.maps.map((map) => element('option', map.label)));
  const show = (index) => {
    choice.selectedIndex = (index + result.maps.length) % result.maps.length;
    const map = result.maps[choice.selectedIndex];
    panels.replaceChildren(...mapPanels(sheets[map.sheet], map, result.step));
  };
  choice.onchange = () => show(choice.selectedIndex);
  choice.setAttribute('aria-label', 'The cell that is shown');
  show(0);
  if (result.all_cells === 1) return [panels];
  const stepper = element('div.stepper',
                          button('button', 'Previous', () => show(choice.selectedIndex - 1)), choice,
                          button('button', 'Next', () => show(choice.selectedIndex + 1)),
                          element('span.soft', `The report holds ${result.maps.length} of the ${readable(result.all_cells)}.`));
  return [stepper, panels];
}
