/* A plugin in plain C whose one component always fails. The PROBE_ macros give it the faults that a loader can meet. */
#include <stdio.h>

#include <stipple/abi/plugin.h>

#ifdef PROBE_UNRESOLVED
void function_of_an_absent_library(void);
#endif
#ifdef PROBE_FUTURE
#define VERSION (STIPPLE_ABI_VERSION + 1)
#else
#define VERSION STIPPLE_ABI_VERSION
#endif
#ifdef PROBE_FOREIGN
#define ENTRY another_entry
#else
#define ENTRY stipple_plugin_entry
#endif

static stipple_status run(const stipple_call* call, const stipple_argument* arguments, const stipple_value** out,
                          stipple_error* error) {
  (void)call;
  (void)arguments;
  (void)out;
#ifdef PROBE_UNRESOLVED
  function_of_an_absent_library();
#endif
  snprintf(error->message, sizeof error->message, "the probe gave up");
  return STIPPLE_FAILED;
}

static const stipple_result result = {.name = "main", .help = "Nothing."};
static const stipple_component component = {
    .name = "probe.failing", .summary = "Fails.", .manual = "", .results = &result, .result_count = 1, .run = run};
static const stipple_component* const components[] = {&component};

STIPPLE_EXPORT const stipple_plugin ENTRY = {VERSION, "probe", "1", components, 1};
