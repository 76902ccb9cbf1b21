// Building the page. Users' text only ever becomes text nodes.

/** Colours that readers with any common colour blindness can tell apart (Okabe and Ito 2008). */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c8c8c'];

const VEGA_STYLE = {
  axis: {labelFontSize: 11, titleFontSize: 12, titleFontWeight: 400, gridColor: '#edf0f3', domainColor: '#8791a0'},
  legend: {labelFontSize: 11, titleFontSize: 12, titleFontWeight: 400, labelLimit: 300, titleLimit: 300, orient: 'bottom'},
};

/** The figures that are still being drawn. */
const drawing = [];

/**
 * @param {string} kind a tag, then any classes, as in "p.soft"
 * @param {...(Node|string|null|false)} children
 * @returns {HTMLElement}
 */
function element(kind, ...children) {
  const [tag, ...classes] = kind.split('.');
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...children.filter((child) => child !== null && child !== false && child !== undefined));
  return made;
}

/** @param {string} kind @param {string} text @param {function(): void} action @returns {HTMLElement} */
function button(kind, text, action) {
  return Object.assign(element(kind, text), {onclick: action});
}

/** @param {?(number|string)} value @param {number} digits @returns {string} */
function readable(value, digits = 4) {
  if (typeof value !== 'number') return value ?? '';
  if (Number.isInteger(value) || Math.abs(value) >= 10 ** digits) return Math.round(value).toLocaleString('en');
  return Math.abs(value) < 1e-4 ? value.toExponential(digits - 1) : String(Number(value.toPrecision(digits)));
}

/** @param {number} count @param {string} noun @returns {string} */
function counted(count, noun) {
  return `${readable(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * A figure that is drawn once it is on the page and knows its width.
 * @param {{title: string, caption: string, file: string}} texts
 * @param {function(number): Object} specification gives Vega's for a width in pixels
 * @returns {HTMLElement}
 */
function figure({title, caption, file}, specification) {
  const canvas = element('div');
  let view = null;
  const save = button('button.link', 'SVG', async () => {
    const href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(await view.toSVG())}`;
    Object.assign(element('a'), {href, download: `${file}.svg`}).click();
  });
  drawing.push(Promise.resolve().then(() => {
    const runtime = vega.parse(specification(canvas.clientWidth || 330), VEGA_STYLE);
    view = new vega.View(runtime, {renderer: 'svg', container: canvas, hover: true});
    return view.runAsync();
  }));
  return element('figure', title ? element('div.panel-title', title) : null, canvas, element('figcaption', caption, save));
}
