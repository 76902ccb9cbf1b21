/* Values and errors: the two things that cross every boundary.
 *
 * These rules hold for every header of the ABI unless a function says otherwise.
 *   Threads    A value is immutable. Any thread may call its functions, and several at once.
 *   Ownership  Arguments are borrowed for the call. A pointer that a value hands out lives as long as that value.
 *              A value written to an `out` argument is a new reference, which the caller releases.
 *   Errors     A function that returns a status fills `error` unless the status is STIPPLE_OK. The others cannot
 *              fail. No exception crosses.
 *   Text       UTF-8, ended by a zero byte.
 *   Growth     A released struct never changes. A new need gets a new interface id. */
#ifndef STIPPLE_ABI_VALUE_H
#define STIPPLE_ABI_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t stipple_status;
enum {
  STIPPLE_OK = 0,
  STIPPLE_FAILED = 1,    /* not the user's fault */
  STIPPLE_BAD_INPUT = 2, /* the user can put it right */
  STIPPLE_CANCELLED = 3
};

/* Owned by the caller. */
typedef struct stipple_error {
  char key[64];       /* the option at fault, or "": the host turns it into a file and a line */
  char message[1984]; /* the cause, a line break, the cure */
} stipple_error;

typedef struct stipple_value stipple_value;
struct stipple_value {
  void (*retain)(const stipple_value* self);
  /* The last release frees the value, in the library that made it. */
  void (*release)(const stipple_value* self);
  /* The table of functions for an id such as "stipple.points/1", or null. Anyone may define ids of their own. */
  const void* (*query)(const stipple_value* self, const char* id);
};

#endif
