/* A draft service of the host, by stipple_call::query. It lets a value warn the step that is using it, long after the
 * run that made the value has returned. The table stays valid as long as the process. */
#ifndef STIPPLE_ABI_DRAFT_CURRENT_CALL_H
#define STIPPLE_ABI_DRAFT_CURRENT_CALL_H

#include "../call.h"

#define STIPPLE_CURRENT_CALL "stipple.draft.current_call/1"

typedef struct stipple_current_call_api {
  /* The call for which this thread is working, in its run or in one of its parallel loops; null if there is none.
   * [threads: any; gives: a view; errors: none] */
  const stipple_call* (*get)(void);
} stipple_current_call_api;

#endif
