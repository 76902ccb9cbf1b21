// What a reader must know before trusting a result: failures, warnings, and that points are not addresses.

const MOST_ALERTS = 5;

/** @param {Step} step */
const missingCells = (step) => step.cells - mainOf(step).cells;

/** Those about a file of the output folder say nothing against a result. */
const stepWarnings = () => run.warnings.filter(({file}) => !file);

/**
 * Marks a result that rests on a failure or a warning. Notes on how a file was read stay with their own step.
 * @param {Step} step
 */
function cautionOf(step) {
  const incomplete = lineageOf(step).some((each) => missingCells(each) > 0);
  const computed = lineageOf(step).filter((each) => each === step || filesOf(each).length === 0);
  if (!incomplete && !stepWarnings().some((warning) => computed.includes(stepNamed(warning.step)))) return null;
  const flag = linkTo('alerts', incomplete ? 'Incomplete' : 'See the warning');
  flag.className = incomplete ? 'flag failure' : 'flag warning';
  return flag;
}

/**
 * @param {string} kind @param {string} opening @param {string} where
 * @param {string} message its cause, and on further lines its cure
 */
function alertOf(kind, opening, where, message) {
  const lines = message.split('\n').map((line) => line.trim()).filter(Boolean);
  const text = lines.map((line) => /[.?!:]$/.test(line) ? line : `${line}.`).join(' ');
  return element(`p.alert.${kind}`, element('strong', opening), `${withUnit('', where)}: `, ...prose(text));
}

/** @param {Step} step @param {number} cells @param {string} first */
function whereIn(step, cells, first) {
  if (step.cells === 1) return '';
  return cells < step.cells ? `in ${readable(cells)} of ${cellsOf(step)}, first at ${first}` :
                              `in all ${cellsOf(step)}`;
}

/** One for each step, since the messages of its cells seldom differ in more than their numbers. */
function failureAlerts() {
  return [...grouped(failures, ({step}) => step)].map(([name, all]) => {
    const step = stepNamed(name);
    const where = whereIn(step, step.failed_cells ?? all.length, all[0].cell);
    return alertOf('failure', `Failure in ${quoted(name)}`, where, all[0].message);
  });
}

/** Steps that give the same warning in all their cells share it. */
function warningAlerts() {
  const same =
      grouped(stepWarnings(), (warning) => warning.cells < stepNamed(warning.step).cells ? warning : warning.message);
  return [...same.values()].map((all) => {
    const [{step, message, cells, first_at: first}] = all;
    const where = all.length === 1 ? whereIn(stepNamed(step), cells, first) : '';
    return alertOf('warning', `Warning from ${listed(all.map((each) => quoted(each.step)))}`, where, message);
  });
}

/**
 * For made-up points that stand for real cases: those placed in regions, or on a map of the earth. In a simulation
 * study nobody takes them for real, and a side result, such as the parents of clusters, holds no cases.
 */
function addressNotice() {
  const fromPoints = (/** @type {string} */ name) =>
      lineageOf(stepNamed(name)).slice(1).some((input) => mainOf(input).points);
  const mistakable = (/** @type {Result} */ {step, result, simulated, regions, maps}) => result === 'main' &&
      simulated &&
      ((regions && (regions.most > 1 || !fromPoints(step))) || maps.some((map) => sheets[map.sheet].unit)) &&
      !lineageOf(stepNamed(step)).slice(1).some((input) => mainOf(input).simulated);
  return results.some(mistakable) &&
      element(
             'p.alert.notice', element('strong', 'The points are simulated, not addresses. '),
             'Each is one place where a case could have been, not where a real one was.');
}

function alerts() {
  const ofFiles = run.warnings.filter(({file}) => file);
  const warnings = [...warningAlerts(), ...ofFiles.map(({message}) => alertOf('warning', 'Files', '', message))];
  const later = warnings.length > MOST_ALERTS + 1 ? warnings.splice(MOST_ALERTS) : [];
  const more = later.length > 0 && folded(`${later.length} more warnings`, ...later);
  if (more) more.classList.add('printed');
  return Object.assign(element('div', ...failureAlerts(), ...warnings, more, addressNotice()), {id: 'alerts'});
}
