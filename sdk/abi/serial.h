/* A value as bytes and back, for resuming and for other machines. A value without it is computed again from its
 * seed. Other values that it holds, such as a pattern's domain, are not written: they are found again among the
 * inputs of the step that made it. */
#ifndef STIPPLE_ABI_SERIAL_H
#define STIPPLE_ABI_SERIAL_H

#include "call.h"
#include "option.h"

#define STIPPLE_SERIAL "stipple.serial/1"

/* Returns false if the bytes could not be kept. */
typedef bool (*stipple_byte_receiver)(void* closure, const void* bytes, size_t count);

typedef struct stipple_serial_api {
  /* The component that reads the bytes back: its `run` takes no arguments and returns a value offering `revive`. */
  const char* (*reader)(const stipple_value* self);
  stipple_status (*write)(const stipple_value* self, const stipple_argument* arguments, size_t argument_count,
                          stipple_byte_receiver receive, void* closure, stipple_error* error);
} stipple_serial_api;

#define STIPPLE_REVIVE "stipple.revive/1"

typedef struct stipple_revive_api {
  stipple_status (*read)(const stipple_value* self, const stipple_argument* arguments, size_t argument_count,
                         const void* bytes, size_t count, const stipple_value** out, stipple_error* error);
} stipple_revive_api;

#endif
