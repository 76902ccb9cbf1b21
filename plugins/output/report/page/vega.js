// Links the modules of Vega that the build put into vegaModules.
const vega = (() => {
  const linked = {};
  const require = (name) => {
    if (!linked[name]) {
      const module = {exports: {}};
      vegaModules[name === 'vega-selections' ? 'vega-selection' : name](module.exports, module, require);
      linked[name] = module.exports;
    }
    return linked[name];
  };
  Object.assign(require('vega-dataflow').transforms,
                ...['vega-transforms', 'vega-view-transforms', 'vega-encode'].map(require));
  return {View: require('vega-view').View, parse: require('vega-parser').parse, scheme: require('vega-scale').scheme};
})();
