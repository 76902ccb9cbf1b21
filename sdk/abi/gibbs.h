/* A model with the conditional intensity trend(u) * exp(interactions . S(u; x)), or 0 where u breaks a hard core.
 * It also offers `parameters` and `trend`. Its interactions are the parameters that are neither the trend's nor held.
 */
#ifndef STIPPLE_ABI_GIBBS_H
#define STIPPLE_ABI_GIBBS_H

#include "geometry.h"

#define STIPPLE_GIBBS "stipple.gibbs/1"
#define STIPPLE_NO_SLOT UINT32_MAX

typedef struct stipple_site {
  double x, y, mark;
} stipple_site;

/* How the conditional intensity responds when other points are added, at the present interactions. */
enum { STIPPLE_NOT_MONOTONE = 0, STIPPLE_REPULSIVE = 1, STIPPLE_ATTRACTIVE = 2 };

typedef struct stipple_gibbs {
  size_t statistic_count;
  const double* interactions; /* one for each statistic; NaN if not given */
  double reach;               /* S(u; x) depends on no point farther from u */
  double range;               /* the distance at which two points interact; at most the reach */
  double hard_core;           /* no two points are this close; 0 for none */
  bool has_density;           /* the order in which points are added does not matter */
  const char* mark;           /* its name, or null for unmarked points */
  double mark_low, mark_high; /* marks are uniform on this range before interaction */
  double log_bound;           /* of interactions . S; infinite if there is none, and the number of points explodes */
  int32_t monotonicity;
} stipple_gibbs;

/* A pattern that can be edited. The caller numbers its points with slots below the capacity.
 * Threads may use one state at once, with different slots, at sites more than `separation` apart along x or y.
 * Any number of threads may evaluate while none edits. */
typedef struct stipple_gibbs_state stipple_gibbs_state;
struct stipple_gibbs_state {
  double separation;
  void (*destroy)(stipple_gibbs_state* self);
  /* Raises the capacity. No other thread may be using the state. This and `insert` return false if memory runs out. */
  bool (*reserve)(stipple_gibbs_state* self, uint32_t capacity);
  bool (*insert)(stipple_gibbs_state* self, uint32_t slot, const stipple_site* site);
  void (*erase)(stipple_gibbs_state* self, uint32_t slot);
  /* Writes S(u; x) for each site u, site after site, and the number of points whose hard core u breaks.
   * x is the pattern without the slot in `without` (one for each site; or STIPPLE_NO_SLOT). */
  void (*evaluate)(const stipple_gibbs_state* self, size_t count, const stipple_site* sites, const uint32_t* without,
                   double* statistics, uint32_t* violations);
};

typedef struct stipple_gibbs_api {
  stipple_gibbs (*describe)(const stipple_value* self);
  /* An empty state for sites within `bounds`, laid out for about `capacity` points. It keeps the model alive. */
  stipple_status (*start)(const stipple_value* self, const stipple_box* bounds, uint32_t capacity,
                          stipple_gibbs_state** out, stipple_error* error);
} stipple_gibbs_api;

#endif
