/* A writer of files. It writes into a folder of the host's, which moves every file there into place only when the
 * whole run has succeeded. */
#ifndef STIPPLE_ABI_SINK_H
#define STIPPLE_ABI_SINK_H

#include "call.h"

#define STIPPLE_SINK "stipple.sink/1"

typedef struct stipple_axis {
  const char* name;
  bool is_repeat;
  size_t size;
  const stipple_coordinate* coordinates;
} stipple_axis;

/* One result of one step, over all its cells. The last axis runs fastest. */
typedef struct stipple_series {
  const char* step;
  const char* result; /* "main", or a side result's name */
  const stipple_axis* axes;
  size_t axis_count;
} stipple_series;

/* Each series arrives in the order of its cells, without those that failed; different series interleave. A writer
 * ends with one `commit` or one `abort`, and either frees it, also if it fails. */
typedef struct stipple_writer stipple_writer;
struct stipple_writer {
  /* [threads: one; gives: nothing; errors: status] */
  stipple_status (*append)(stipple_writer* self, size_t series, size_t cell, const stipple_value* value,
                           stipple_error* error);
  /* For a recorder, `record` is the JSON that docs/pipelines.md describes. Each file in it has a
   * `location` where it can be read now. [threads: one; gives: nothing; errors: status] */
  stipple_status (*commit)(stipple_writer* self, const char* record, stipple_error* error);
  /* [threads: one; gives: nothing; errors: none] */
  void (*abort)(stipple_writer* self);
};

typedef struct stipple_sink_api {
  /* A saved file has one series and a recorder has them all. `call` and `series` outlive the writer.
   * [threads: any; gives: ownership; errors: status] */
  stipple_status (*open)(const stipple_value* self, const stipple_call* call, const char* path,
                         const stipple_series* series, size_t series_count, stipple_writer** out, stipple_error* error);
} stipple_sink_api;

#endif
