// The page: what happened and any warnings, then the results, then what went into them.

const {run, results, sheets} = JSON.parse(document.getElementById('data').textContent);

/** @param {{least: number, most: number}} tally @returns {string} */
function amount({least, most}) {
  return readable(least) + (most > least ? ` to ${readable(most)}` : '');
}

/** @returns {string} "20 repeats", or with a sweep "140 cells" */
function cellsOf(step) {
  return counted(step.cells, step.axes.every((axis) => axis.endsWith('.repeat')) ? 'repeat' : 'cell');
}

function talliesOf(step) {
  const parts = Object.entries(step.tallies).map(([label, tally]) => `${amount(tally)} ${label}`);
  return parts.length > 0 ? `${parts.join(', ')}${step.cells > 1 ? ` in each of ${cellsOf(step)}` : ''}.` : null;
}

/** How many cases were read, placed and left out. */
function lead() {
  const having = (label) => run.steps.filter((step) => step.tallies[label]);
  const several = (label) => having(label).length > 1;
  const sentences = [
    ...having('cases read').map((step) => {
      const {tallies} = step;
      const leftOut = tallies['cases left out']?.most > 0 ? `${amount(tallies['cases left out'])} of them were` : 'none was';
      const regions = tallies.regions ? ` for ${amount(tallies.regions)} regions` : '';
      return `${amount(tallies['cases read'])} cases were read${regions}${several('cases read') ? ` by ${step.name}` : ''}, and ${leftOut} left out.`;
    }),
    ...having('cases placed').map((step) => `${amount(step.tallies['cases placed'])} cases were placed` +
        `${several('cases placed') ? ` by ${step.name}` : ''}${step.cells > 1 ? ` in each of ${counted(step.cells, 'pattern')}` : ''}.`),
  ];
  return sentences.length > 0 && element('p.lead', sentences.join(' '));
}

function warningOf(warning) {
  const step = run.steps.find(({name}) => name === warning.step);
  const where = step.cells > 1 ? ` (in ${readable(warning.cells)} of ${cellsOf(step)}, first at ${warning.first_at})` : '';
  return element('p.warning', element('strong', `Warning from ${warning.step}${where}: `), warning.message);
}

const resultsOf = (step) => results.filter((result) => result.step === step.name && (result.maps || result.table));

function sectionOf(step) {
  const own = resultsOf(step);
  const chart = own[0]?.table?.chart;
  const saved = Object.values(run.pipeline[step.name].save ?? {}).flat();
  return element(
      'section', element('h2', chart?.title || step.name),
      element('p.soft', element('code', chart?.title ? step.name : step.use), chart ? '' : ` ${step.summary}`,
              saved.length > 0 && ` Saved as ${saved.join(', ')}.`),
      talliesOf(step) && element('p', talliesOf(step)),
      ...own.flatMap((result) => [
        result.result !== 'main' && element('h3', result.result),
        ...(result.maps ? mapsOf(result, sheets) : findingsOf(result)),
      ]));
}

/** Figures that the pipeline asked for come first, then what it saves or ends with, then the rest in its order. */
function rank(step) {
  if (resultsOf(step)[0]?.table?.chart) return 0;
  return run.pipeline[step.name].save || !step.used ? 1 : step.inline ? 3 : 2;
}

function about() {
  const rows = run.steps.map((step) => [step.name, step.use, readable(step.cells), readable(step.seconds, 2)]);
  const files = (list) => list.map((file) => file.path).join(', ');
  return element(
      'section', element('h2', 'About this run'),
      element('p', `Stipple ${run.version} ran ${run.file} with the seed ${run.seed} in ${readable(run.seconds, 2)} s. `,
              `It read ${files(run.inputs)}. The hashes of the files are in run.json.`),
      tableElement(['step', 'component', 'cells', 'seconds'], rows, 2),
      element('details', element('summary', 'The pipeline with its defaults'), element('pre', JSON.stringify(run.pipeline, null, 2))));
}

document.title = run.title;
document.querySelector('main').append(element(
    'article', element('h1', run.title), run.description && element('p', run.description), lead(),
    results.some((result) => result.maps?.some((map) => map.points?.simulated)) &&
        element('p.notice', element('strong', 'The points are simulated, not addresses. '),
                'A simulated point is one place where a case could have been. It is not where any real one was.'),
    ...run.warnings.map(warningOf),
    ...run.steps.filter((step) => resultsOf(step).length > 0).sort((a, b) => rank(a) - rank(b)).map(sectionOf), about()));
Promise.all(drawing).then(() => document.body.dataset.drawn = drawing.length);
