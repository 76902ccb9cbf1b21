// Building partitions.
#pragma once

#include <string>

#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/wrapper/partition.hpp>

namespace stipple {

/// `whole` is the union of the parts. If it is empty, the parts must be polygons, and are merged when it is needed.
Partition make_partition(Frame frame, std::vector<std::string> names, std::vector<SharedShape> parts, Value whole = {});

/// The lines of `network` within each of the polygons, which are in its frame. `keep_empty` keeps those with none.
Partition partition_network(const Domain& network, std::vector<std::string> names, std::vector<SharedShape> polygons,
                            bool keep_empty);

}  // namespace stipple
