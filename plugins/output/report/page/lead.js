// The top of the page: the most telling results, and what became of the cases.

const MOST_FINDINGS = 4;
const MOST_CHART_FINDINGS = 2;

/** @param {Step} step @param {'case'|'point'} noun @param {boolean} named */
function readingAccount(step, noun, named) {
  const {name, tallies} = step;
  const source = filesOf(step).length === 1 ? `from ${filesOf(step)[0].replace(/.*\//, '')}` : `by ${quoted(name)}`;
  const [read, leftOut] = [tallies[`${noun}s read`], tallies[`${noun}s left out`]];
  const vague = tallies['further counts known only as intervals'];
  const reading = sentences(
      counted(read, noun), was(read), 'read', tallies.regions && `for ${counted(tallies.regions, 'region')}`,
      tallies.periods && `and ${counted(tallies.periods, 'period')}`, named && source);
  const loss = leftOut?.most > 0 ? `${amount(leftOut)} of them ${was(leftOut)}` : 'none was';
  return sentences(
      `${reading}, and ${loss} left out.`,
      vague && `Besides, ${counted(vague, 'count')} ${was(vague)} known only as a range.`);
}

/** @param {Step} step @param {boolean} named */
function placingAccount({name, tallies, cells}, named) {
  const placed = tallies['cases placed'];
  const clause = sentences(
      counted(placed, 'case'), was(placed), 'placed', named && `by ${quoted(name)}`, cells > 1 && 'in each pattern');
  return `${clause}.`;
}

/** How many cases or points were read, left out and placed. */
function accounts() {
  const [cases, points, placing] =
      ['cases read', 'points read', 'cases placed'].map((label) => run.steps.filter(({tallies}) => tallies[label]));
  return sentences(
      ...cases.map((step) => readingAccount(step, 'case', cases.length > 1)),
      ...points.map((step) => readingAccount(step, 'point', points.length > 1)),
      ...placing.map((step) => cases.length > 0 && placingAccount(step, placing.length > 1)));
}

/** @param {Step[]} principal */
function lead(principal) {
  const all = principal.map((step) => ({step, result: mainOf(step), text: findingOf(step)})).filter(({text}) => text);
  const charts = all.filter(({result}) => result.table?.chart).slice(MOST_CHART_FINDINGS);
  // Plain tables and regions speak only if nothing else does, and a study's charts speak for its fits.
  const charted = all.some(({result}) => result.table?.chart);
  const telling = all.filter((finding) => !charts.includes(finding))
                      .filter(
                          ({result}) => result.kind === 'points' || result.table?.chart || isTest(result) ||
                              isGraph(result) || (isFit(result) && !(charted && isAveraged(result))));
  const findings = telling.length > 0 ? telling : all;
  const lines = findings.slice(0, MOST_FINDINGS).map(({step, text}) => {
    const [sentence, ...rest] = text.split('\n');
    return element(
        'p.finding', sentence, ' ', element('span.aside', rest.join(' ')), ' ', cautionOf(step), ' ',
        linkTo(anchorOf(step), 'Details'));
  });
  const failed = [...new Set(failures.map(({step}) => quoted(step)))];
  if (failed.length > 0)
    lines.unshift(element('p.finding', `The run is incomplete: there were failures in ${listed(failed, 4)}.`));
  if (lines.length === 0) lines.push(element('p.finding', `Stipple ran ${counted(run.steps.length, 'step')}.`));
  return element('div.lead', ...lines, accounts() && element('p.accounts', accounts()));
}
