// The methods paragraph. A step's sentence follows from what it takes and gives, and from its component's summary.

/** @param {Step} step @param {...Kind} kinds */
const inputsOfKind = (step, ...kinds) => inputsOf(step).filter((input) => kinds.includes(mainOf(input).kind));

/** @param {Step} step @param {string} key */
const inputsAt = (step, key) => stepsIn(step, optionsOf(step).get(key) ?? []);

/**
 * A key that takes numbers: "radius 40 m", "interaction 0, 0.5 or 1".
 * @param {Step} step @param {string} key
 */
function valuePhrase(step, key) {
  const values = (optionsOf(step).get(key) ?? []).map((value) => {
    const numbers = leavesOf(value).map((leaf) => readable(Number(leaf)));
    return numbers.length > 1 ? `(${numbers.join(', ')})` : numbers.join();
  });
  return sentences(spaced(key), listed([...new Set(values)], Infinity, 'or'), keyUnit(step, key));
}

/**
 * What a component does, in the past tense; empty unless its summary starts with a verb.
 * @param {Step} step
 */
function deedOf(step) {
  if (!/^\p{Ll}+s (an?|the|each|every|any|patterns|regions) /u.test(glossOf(step))) return '';
  const irregular =
      {choose: 'chose', cut: 'cut', draw: 'drew', fit: 'fitted', keep: 'kept', make: 'made', map: 'mapped'};
  return glossOf(step).replace(
      /(^|, and )(\p{Ll}+)s\b/gu,
      (_, before, verb) => before + (new Map(Object.entries(irregular)).get(verb) ?? `${verb.replace(/e$/, '')}ed`));
}

/**
 * "by logistic regression", from the summary.
 * @param {Step} step
 */
const mannerOf = (step) => glossOf(step).match(/\bby .*?(?=, (or|and) |$)/)?.[0] ?? '';

/** @param {Step} step */
function readingSentence(step) {
  const {kind, points, regions} = mainOf(step);
  const cases = step.tallies['cases read'];
  const periods = step.tallies.periods ? ` and ${counted(step.tallies.periods, 'period')}` : '';
  const what = points ?
      counted(points, 'point') :
      regions ?
      `${cases ? `${counted(cases, 'case')} in` : 'the boundaries of'} ${counted(regions, 'region')}${periods}` :
      kind === 'field' ? mentionOf(step) :
                         `the ${kind === 'table' ? 'table' : nounOf(step)}`;
  const files = listed(filesOf(step).map((path) => path.replace(/.*\//, '')));
  return `We read ${withUnit(what, points || cases ? tagOf(step) : '')} from ${files}`;
}

/** @param {Step} step */
function extentText(step) {
  const sizes = mainOf(step)
                    .maps.map((map) => sheets[map.sheet])
                    .map(({width, height, scale}) => `${rounded(width / scale)} by ${rounded(height / scale)}`);
  return sentences(listed([...new Set(sizes)], Infinity, 'or'), unitOf(step, 1));
}

/** @param {Step} step */
function groundSentence(step) {
  if (inputsOf(step).length > 0) return cited(`We used ${glossOf(step)}`, step);
  const grounds = run.steps.filter((each) => mainOf(each).kind === 'domain' && inputsOf(each).length === 0);
  if (new Set(grounds.map(extentText)).size === 1)
    return step === grounds[0] ? `The study area spanned ${extentText(step)}` : '';
  const name = step.inline ? `of ${quoted(step.name.replace(/\.[^.]*$/, ''))}` : tagOf(step);
  return sentences('The study area', name, 'spanned', extentText(step));
}

/** @param {Step} step */
function modelSentence(step) {
  const [offset, covariates] = ['offset', 'covariates'].map((key) => inputsAt(step, key));
  const numeric = [...optionsOf(step)].filter(([, values]) => typeof leavesOf(values)[0] === 'number');
  const settings = numeric.map(([key]) => valuePhrase(step, key));
  if (offset.length > 0) settings.push(`${mentionsOf(offset)} as the offset`);
  if (covariates.length > 0)
    settings.push(
        `the covariate${covariates.length > 1 ? 's' : ''} ${listed(covariates.map(({name}) => quoted(name)))}`);
  const known = run.steps.find(({use}) => use === step.use) !== step;
  const opening = sentences('We specified', tagOf(step) && `${tagOf(step)},`, cited(properName(step, 'model'), step));
  return `${opening}${known ? '' : `: ${glossOf(step)}`}${settings.length > 0 ? `. It had ${listed(settings)}` : ''}`;
}

/** @param {Step} step @param {Step[]} data */
function fitSentence(step, data) {
  const models = inputsOfKind(step, 'model', 'fit');
  if (models.length === 0 || inputsOfKind(step, 'points', 'counts').length === 0) return generalSentence(step, data);
  const how = /^the /.test(glossOf(step)) ? `to find ${glossOf(step)}` : mannerOf(step) || `with ${step.use}`;
  return cited(`We fitted ${mentionsOf(models)} to ${mentionsOf(data)} ${how}`, step) +
      (tagOf(step) && yieldsPoints(step) ? `, giving ${tagOf(step)}` : '');
}

/** @param {Step} step */
const yieldsPoints = (step) => run.steps.some((other) => mainOf(other).points && inputsOf(other).includes(step));

/** @param {Step} step */
function patternSentence(step) {
  const {points} = mainOf(step);
  const [models, sources, weights] =
      [inputsOfKind(step, 'model', 'fit'), inputsOfKind(step, 'points', 'counts'), inputsAt(step, 'weight')];
  const size = `${step.cells > 1 ? counted(step.cells, 'pattern') : 'a pattern'} of ${counted(points ?? 0, 'point')}`;
  const made = withUnit(size, tagOf(step));
  if (sources.length === 0 && models.length > 0)
    return cited(sentences('We simulated', made, 'from', mentionsOf(models), mannerOf(step)), step);
  if (!deedOf(step)) return `${generalSentence(step)}. This gave ${made}`;
  // Of the choices that a summary offers, only the one that was taken.
  const deed =
      deedOf(step)
          .replace(
              /uniformly or by a weight/,
              weights.length > 0 ? `in proportion to ${mentionsOf(weights, 'or')}` : 'uniformly')
          .replace(
              / under an? .* model\b/, () => models.length > 0 ? ` under ${mentionsOf(models)}` : ' under a model');
  const unsaid = [...sources, ...models, ...inputsOfKind(step, 'field')].filter(
      (input) => !weights.includes(input) && !deed.includes(mentionOf(input)) &&
          !(mainOf(input).kind === 'counts' && !tagOf(input)));
  const start = sources.includes(unsaid[0]) ? 'From' : models.includes(unsaid[0]) ? 'Under' : 'With';
  // What a plain change to a pattern does is all in its settings.
  const plain = !step.references?.length && inputsOfKind(step, 'counts').length === 0;
  const told = withUnit(
      unsaid.length > 0 ? `${start} ${mentionsOf(unsaid)}, we ${deed}` : `We ${deed}`,
      plain ? settingsOf(step, false) : '');
  return `${cited(told, step)}. This gave ${made}`;
}

/** @param {Step} step */
function testSentence(step) {
  const patternsAt = (/** @type {string} */ key) =>
      inputsAt(step, key).flatMap((input) => inputsOfKind(input, 'points'));
  const [observed, simulated] = ['observed', 'simulated'].map(patternsAt);
  if (observed.length === 0 || simulated.length === 0) return generalSentence(step);
  const {level, method} = run.pipeline[step.name];
  const curves = inputsAt(step, 'observed').flatMap(summariesOf);
  const what = curves.length > 0 ? mentionsOf(curves) : glossOf(inputsAt(step, 'observed')[0]);
  const decides = mainOf(step).table?.rows.some(({means}) => means.some((mean) => mean !== null));
  return sentences(
      `We compared ${mentionsOf(observed)} with ${mentionsOf(simulated)} in ${what}, by`,
      cited(properName(step, decides ? 'test' : ''), step), typeof method === 'string' && `with the method “${method}”`,
      typeof level === 'number' && `at the ${percent(level)} level`);
}

/**
 * What a step works on: its patterns or counts, or else all its inputs.
 * @param {Step} step
 */
function dataOf(step) {
  const data = inputsOfKind(step, 'points', 'counts');
  return data.length > 0 ? data : inputsOf(step);
}

/**
 * For a component of any sort.
 * @param {Step} step @param {Step[]} data
 */
function generalSentence(step, data = dataOf(step)) {
  const gloss = glossOf(step);
  const deed = deedOf(step) ||
      (/^(whether|which|how) /.test(gloss) ? `assessed ${gloss}` :
           /^(the|an?) /.test(gloss) ? `computed ${gloss}` :
                                       `applied ${step.use}: ${gloss}`);
  const models = inputsOfKind(step, 'model', 'fit').filter((model) => !data.includes(model));
  const start = sentences(mentionsOf(data), models.length > 0 && `under ${mentionsOf(models)}`);
  return cited(start ? `For ${start}, we ${deed}` : `We ${deed}`, step);
}

/**
 * Without its full stop. Empty for a step that is described where it is used, or only presents others.
 * @param {Step} step @param {Step[]} data
 */
function methodSentence(step, data) {
  const result = mainOf(step);
  const [points, summaries] = [inputsOfKind(step, 'points'), inputsOfKind(step, 'summary')];
  if (filesOf(step).length > 0) return readingSentence(step);
  if (result.table?.chart || result.kind === 'summary' || result.kind === 'regions') return '';
  if (result.kind === 'field' && points.length === 0 && !step.references?.length) return '';
  if (result.kind === 'domain') return groundSentence(step);
  if (result.kind === 'model') return modelSentence(step);
  if (result.kind === 'points') return patternSentence(step);
  if (result.kind === 'counts' && points.length > 0 && result.regions)
    return `We counted ${mentionsOf(points)} in ${withUnit(counted(result.regions, 'region'), tagOf(step))}`;
  if (isFit(result)) return fitSentence(step, data);
  if (isTest(result)) return testSentence(step);
  if (hasTable(result) && summarisedIn(result.table).length > 0) return '';
  if (result.table?.keys.includes('r') && summaries.length > 0 && points.length > 0) {
    const tested = run.steps.some((other) => isTest(mainOf(other)) && inputsOf(other).includes(step));
    return tested ? '' : `For ${mentionsOf(data)}, we computed ${mentionsOf(summaries)}`;
  }
  return generalSentence(step, data);
}

/**
 * What was changed on the way, as in "278 counts were rounded".
 * @param {Step} step
 */
function amendmentsOf(step) {
  return Object.entries(step.tallies)
      .filter(([label, {most}]) => most > 0 && /left out|rounded|snapped|intervals/.test(label))
      .map(([label, extent]) => {
        const [, noun, fate] = label.match(/^(.*?(?:case|count|point))s (.*)/) ?? [];
        return noun ? sentences(counted(extent, noun), was(extent), fate) : `${label}: ${amount(extent)}`;
      });
}

/** Empty for plain x and y, or if the steps work in several systems. */
function coordinatesSentence() {
  const systems = grouped(sheets, ({system}) => system);
  if (systems.size !== 1 || !sheets[0].unit) return '';
  const [{system, geographic, unit}] = sheets;
  const projected = geographic ? ', projected to an equal-area plane' : '';
  return `Coordinates were in ${system}${projected}, and the unit of length was the ${unit}.`;
}

/**
 * Steps that do the same to other data share a sentence, if the reader has met those data by then.
 * @param {Step[]} steps @returns {Step[][]}
 */
function likeSteps(steps) {
  /** @param {Step} step */
  const likeness = (step) => JSON.stringify([
    step.use, settingsOf(step, false),
    inputsOf(step).filter((input) => !dataOf(step).includes(input)).map(({name}) => name)
  ]);
  const shares = (/** @type {Step} */ step) => hasTable(mainOf(step)) && mainOf(step).kind !== 'model' &&
      !isTest(mainOf(step)) && !yieldsPoints(step) && dataOf(step).length > 0;
  /** @type {Step[][]} */
  const groups = [];
  for (const step of steps) {
    const group = shares(step) &&
        groups.find(
            ([first]) => shares(first) && likeness(first) === likeness(step) &&
                dataOf(step).every((input) => steps.indexOf(input) < steps.indexOf(first)));
    group ? group.push(step) : groups.push([step]);
  }
  return groups;
}

function methodsText() {
  const done = run.steps.filter((step) => mainOf(step).cells > 0);
  const told = likeSteps(done).map((steps) => {
    const sentence = methodSentence(steps[0], steps.flatMap(dataOf));
    return sentence && `${[sentence, ...steps.flatMap(amendmentsOf)].join('; ')}.`;
  });
  const summarised = done.map(mainOf).filter(hasTable).flatMap(({table}) => summarisedIn(table));
  const statistics = summarised.some(([, names]) => names.length > 2) ? 'mean, standard deviation and quantiles' :
                                                                        'mean and standard deviation';
  const plugins = run.plugins.filter(({version}) => version !== run.version)
                      .map((plugin) => `the plugin ${plugin.name} ${plugin.version}`);
  const lost =
      run.steps.filter((step) => missingCells(step) > 0)
          .map(
              (step) => withUnit(
                  quoted(step.name), step.cells > 1 ? `${readable(missingCells(step))} of ${cellsOf(step)}` : ''));
  return sentences(
      `We used ${listed([`Stipple ${run.version}`, ...plugins])}, with the random seed ${run.seed}.`,
      coordinatesSentence(), ...told, summarised.length > 0 && `We summarised the results by their ${statistics}.`,
      lost.length > 0 && `Failures left no result for ${listed(lost)}.`, 'The table gives the settings of each step.');
}
