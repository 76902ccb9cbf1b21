/* A model of offspring scattered round Poisson parents, and thinned to its trend. */
#ifndef STIPPLE_ABI_CLUSTER_H
#define STIPPLE_ABI_CLUSTER_H

#include "random.h"
#include "value.h"

#define STIPPLE_CLUSTER "stipple.cluster/1"

typedef struct stipple_cluster {
  double parent_intensity;
  double mean_offspring;
  double weight_shape; /* of the gamma weights of the parents, which have mean 1; infinite for equal weights */
  double reach;        /* offspring beyond it are too rare to matter */
} stipple_cluster;

typedef struct stipple_cluster_api {
  stipple_cluster (*describe)(const stipple_value* self);
  /* The density of an offspring's position at these squared distances from its parent. */
  void (*kernel)(const stipple_value* self, size_t count, const double* squared_distance, double* out);
  void (*scatter)(const stipple_value* self, stipple_random* random, size_t count, double* dx, double* dy);
} stipple_cluster_api;

#endif
