/* The definition of a curve that summarises a pattern. */
#ifndef STIPPLE_ABI_SUMMARY_H
#define STIPPLE_ABI_SUMMARY_H

#include "call.h"

#define STIPPLE_SUMMARY "stipple.summary/1"

typedef struct stipple_summary_api {
  /* `out` offers a table with the key `r` and the column `value`. The r depend on the domain alone. */
  stipple_status (*evaluate)(const stipple_value* self, const stipple_call* call, const stipple_value* points,
                             const stipple_value** out, stipple_error* error);
} stipple_summary_api;

#endif
