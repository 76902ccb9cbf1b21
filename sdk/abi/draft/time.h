/* The times of points, and the periods of counts. A draft: it may change, and then gets new ids.
 *
 * A value with either interface also has the mark `time`, written as results show it, so a component that knows nothing
 * of time sees one more mark. */
#ifndef STIPPLE_ABI_DRAFT_TIME_H
#define STIPPLE_ABI_DRAFT_TIME_H

#include "../value.h"

#define STIPPLE_DRAFT_TIMES "stipple.draft.times/1"
#define STIPPLE_DRAFT_PERIODS "stipple.draft.periods/1"

/* How times are written. Dates are held as days from the start of 1 January 1970, with no time zone. */
enum { STIPPLE_DRAFT_NUMBERS = 0, STIPPLE_DRAFT_DATES = 1, STIPPLE_DRAFT_DATES_AND_HOURS = 2 };

/* It holds `start`, and not `end`. */
typedef struct stipple_draft_period {
  double start, end;
} stipple_draft_period;

/* When cases could be observed. */
typedef struct stipple_draft_span {
  uint32_t form;
  stipple_draft_period whole;
  const stipple_draft_period* gaps; /* periods within it of which nothing is known, ascending */
  size_t gap_count;
} stipple_draft_span;

/* Offered beside `points`. */
typedef struct stipple_draft_times {
  stipple_draft_span span;
  const double* times; /* one for each point */
  size_t count;
} stipple_draft_times;

typedef struct stipple_draft_times_api {
  /* [threads: any; gives: a view; errors: none] */
  stipple_draft_times (*describe)(const stipple_value* self);
} stipple_draft_times_api;

/* Offered beside `regions`. The counts come in series, each with one count for every period in order, so count i
 * belongs to period i % count. The periods and the gaps together fill the span. */
typedef struct stipple_draft_periods {
  stipple_draft_span span;
  const stipple_draft_period* periods; /* ascending */
  size_t count;                        /* at least 1 */
} stipple_draft_periods;

typedef struct stipple_draft_periods_api {
  /* [threads: any; gives: a view; errors: none] */
  stipple_draft_periods (*describe)(const stipple_value* self);
} stipple_draft_periods_api;

#endif
