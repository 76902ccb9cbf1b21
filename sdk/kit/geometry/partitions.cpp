#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/wrapper/lazy.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {
namespace {

class PartitionValue {
 public:
  using Offers = Interfaces<Partition, Domain>;

  PartitionValue(Frame frame, std::vector<std::string> names, std::vector<SharedShape> parts, Value whole)
      : frame_(std::move(frame)), names_(std::move(names)), parts_(std::move(parts)), given_whole_(std::move(whole)) {
    for (const SharedShape& part : parts_) {
      values_.push_back(part.value.raw());
      measures_.push_back(part->facts().measure);
      bounds_ = joined(bounds_, part->facts().bounds);
    }
    tolerance_ = edge_tolerance(bounds_, frame_);
  }

  stipple_partition partition() const {
    const int dimension = parts_.empty() ? 2 : parts_[0]->facts().dimension;
    return {frame_.raw(),     dimension,     bounds_, parts_.size(), names_.pointers().data(),
            measures_.data(), values_.data()};
  }

  std::int32_t locate(Point p) const {
    constexpr std::uint32_t kNone = UINT32_MAX;
    std::uint32_t found = kNone;
    tree().each_near({&p, 1}, [&](std::uint32_t part) {
      if (part < found && parts_[part]->holds(p)) found = part;
    });
    if (found != kNone) return static_cast<std::int32_t>(found);
    // On an outer edge.
    tree().each_near({&p, 1}, [&](std::uint32_t part) {
      if (part < found && distance(parts_[part]->snap(p), p) <= tolerance_) found = part;
    });
    return found == kNone ? -1 : static_cast<std::int32_t>(found);
  }

  const Domain& domain() const {
    return whole_.get([&] { return Domain(given_whole_ ? given_whole_ : merged()); });
  }

 private:
  const SlabTree& tree() const {
    return tree_.get([&] {
      const auto corners = [&](std::size_t part) { return points_of(parts_[part]->facts().outline); };
      return SlabTree(parts_.size(), corners, tolerance_);
    });
  }

  Value merged() const {
    std::vector<stipple_paths> outlines;
    std::vector<stipple_paths> file_outlines;
    for (const SharedShape& part : parts_) {
      outlines.push_back(part->facts().outline);
      if (part->facts().file_outline.path_count > 0) file_outlines.push_back(part->facts().file_outline);
    }
    CurvedOutline curved;
    if (!file_outlines.empty()) curved = {united(file_outlines), tolerance_};
    return make_polygons(frame_, united(outlines), std::move(curved)).value;
  }

  Frame frame_;
  Labels names_;
  std::vector<SharedShape> parts_;
  Value given_whole_;
  std::vector<const stipple_value*> values_;
  std::vector<double> measures_;
  Box bounds_ = kEmptyBox;
  double tolerance_ = 0;
  Lazy<SlabTree> tree_;
  Lazy<Domain> whole_;
};

}  // namespace

Partition make_partition(Frame frame, std::vector<std::string> names, std::vector<SharedShape> parts, Value whole) {
  return Partition(make_value<PartitionValue>(std::move(frame), std::move(names), std::move(parts), std::move(whole)));
}

Partition partition_network(const Domain& network, std::vector<std::string> names, std::vector<SharedShape> polygons,
                            bool keep_empty) {
  const Partition areas = make_partition(network.frame(), names, polygons);
  const SegmentIndex edges = edges_of(areas);
  std::vector<Paths> lines(polygons.size());
  Paths all;
  for (const Piece& segment : network.pieces()) {
    for (const Piece& piece : split_at_crossings(segment, edges)) {
      const Point middle = centre(piece, 1);
      const std::int32_t part = areas.locate({&middle.x, 1}, {&middle.y, 1})[0];
      if (part < 0) continue;
      for (Paths* paths : {&lines[static_cast<std::size_t>(part)], &all}) {
        paths->points.insert(paths->points.end(), {piece.a, piece.b});
        paths->end_path();
      }
    }
  }
  std::vector<std::string> kept_names;
  std::vector<SharedShape> parts;
  std::vector<stipple_paths> outlines;
  double length = 0;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    outlines.push_back(polygons[i]->facts().outline);
    if (lines[i].empty() && !keep_empty) continue;
    kept_names.push_back(std::move(names[i]));
    parts.push_back(make_network(network.frame(), std::move(lines[i]), polygons[i]));
    length += parts.back()->facts().measure;
  }
  Value whole = network;
  if (length < network.measure() * (1 - 1e-9)) {
    whole = make_network(network.frame(), std::move(all), make_polygons(network.frame(), united(outlines))).value;
  }
  return make_partition(network.frame(), std::move(kept_names), std::move(parts), std::move(whole));
}

}  // namespace stipple
